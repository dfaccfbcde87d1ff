(define-library (rnrs sorting)
  (import (srfi 132))
  (export list-sort vector-sort vector-sort!))
