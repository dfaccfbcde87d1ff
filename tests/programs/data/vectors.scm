;; Copying, joining and mapping vectors and bytevectors.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(show (make-vector 2 'a) (vector-copy #(a b c) 1) (vector->list #(a b c) 0 2) (list->vector '(1 (2))))
(show (vector-append) (vector-append #(a) #() #(b c)))

(let ((v (vector 0 1 2 3 4 5)))
  (vector-copy! v 1 v 0 4)
  (show v)
  (vector-copy! v 0 v 3)
  (vector-fill! v 'x 4 5)
  (show v))

(show (vector-map - #(1 2)) (vector-map + #(1 2 3) #(10 20)) (vector-map list #(1 2) #(a b) #(x)))
(vector-for-each show #(1 2))
(vector-for-each show #(1 2) #(a))
(vector-for-each show #(1 2) #(a b) #(x y z))

(let ((b (bytevector 0 1 2 3 255)))
  (bytevector-copy! b 1 b 0 3)
  (show b (bytevector-copy b 3) (bytevector-append b (make-bytevector 2 7) (bytevector))))
