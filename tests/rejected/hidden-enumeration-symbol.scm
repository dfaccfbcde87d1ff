(import (rnrs))
(define-enumeration colour (red green) colours)
(define (f red little) (list (colour red) (endianness little)))
