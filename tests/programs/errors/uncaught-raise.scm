(import (scheme base) (scheme write))

(define (search items)
  (if (null? items)
      (raise (list 'not-found 42))
      (+ 1 (search (cdr items)))))

(write (search '(1 2)))
