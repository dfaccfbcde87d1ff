(import (scheme base) (geometry shapes))
