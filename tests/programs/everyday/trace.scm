;; Traced calls nest, tail calls do not, and an escape leaves the depth right.

(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(define (count n) (if (= n 0) (values n "x") (count (- n 1))))
(define escape #f)
(define (leave n) (if (= n 0) (escape 'left) (list (leave (- n 1)))))

(write-line (trace factorial count leave))
(trace factorial)
(factorial 11)
(call/cc (lambda (k) (set! escape k) (leave 2)))
(count 2)
(write-line (untrace factorial))
(write-line (factorial 3))
(write-line (untrace))
(count 2)
(write-line (trace-let loop ((n 1)) (if (= n 0) 0 (+ 1 (loop (- n 1))))))
