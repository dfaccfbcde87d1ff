;;; What the Indiana course has beyond R7RS. A program with no import sees these too.

(define-library (schist course)
  (import (schist core) (schist numbers))
  (export add1 fixnum? sub1 void))
