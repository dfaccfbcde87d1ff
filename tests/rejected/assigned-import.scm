(import (scheme base))

(set! length 5)
