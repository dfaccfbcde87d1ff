;;; What a script has besides R7RS-small, and before the everyday names.

(define-library (schist script)
  (import (schist core) (schist numbers))
  (export add1 fixnum? sub1 void exact->inexact inexact->exact))
