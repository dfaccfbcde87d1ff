(import (scheme base))
(define x 1)
(import (srfi 1))
