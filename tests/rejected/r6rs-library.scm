(import (rnrs))
