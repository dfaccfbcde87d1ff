;;; What the Indiana course has beyond R7RS. A script has these too, from `(schist script)`.

(define-library (schist course)
  (import (schist core) (schist numbers))
  (export add1 fixnum? sub1 void))
