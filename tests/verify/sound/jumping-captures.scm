;; Frames that were pushed by jumps are captured, and then left by jumps.
(define (mark n) (call/cc (lambda (k) (k n))))
(define (walk n)
  (if (= n 0)
      (begin (display (call/cc (lambda (k) (k 1)))) 0)
      (let ([inner (walk (- n 1))])
        (display (+ 1 (apply mark (list inner))))
        (+ inner 1))))
(walk 5)
