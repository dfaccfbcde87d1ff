(library (shapes)
  (export area)
  (import (rnrs))
  (define-syntax area (lambda (x) (syntax-case x () [(_ n) (/ 1 (syntax->datum #'n))]))))
