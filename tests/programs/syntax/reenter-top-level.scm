;; The continuation of a top-level form is the rest of the program.
(define k #f)
(define count 0)
(display (call/cc (lambda (c) (set! k c) 'first)))
(newline)
(set! count (+ count 1))
(if (< count 3) (k count))
'done
