;;; All of R6RS but `eval`, mutable pairs and strings, and what is left from R5RS.

(define-library (rnrs)
  (export (import (rnrs base) (rnrs unicode) (rnrs bytevectors) (rnrs lists) (rnrs sorting)
                  (rnrs control) (rnrs records syntactic) (rnrs records procedural)
                  (rnrs records inspection) (rnrs exceptions) (rnrs conditions) (rnrs io ports)
                  (rnrs io simple) (rnrs files) (rnrs programs) (rnrs arithmetic fixnums)
                  (rnrs arithmetic flonums) (rnrs arithmetic bitwise) (rnrs syntax-case)
                  (rnrs hashtables) (rnrs enums))))
