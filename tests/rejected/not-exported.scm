(import (only (scheme base) car lenght))
