;; A continuation somewhere in the program does not change what a letrec's inits do to each other.
(define (counted)
  (letrec ([count (string->number "0")]
           [next (lambda () (set! count (+ count 1)) count)]
           [first (next)])
    (list first count)))

(call/cc (lambda (return) (return (counted))))
