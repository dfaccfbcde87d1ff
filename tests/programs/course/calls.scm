;; More arguments, and more live variables, than there are registers.

(define (show . items)
  (write items)
  (newline))

(define (opaque x) (vector-ref (make-vector 1 x) 0))

(define (rotate count a b c d e f g h i j k l m n o p q r s)
  (if (= count 0)
      (list a b c d e f g h i j k l m n o p q r s)
      (rotate (- count 1) b c d e f g h i j k l m n o p q r s a)))
(show (rotate 1000 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19))

;; Tail calls between few arguments and many, to procedures known and unknown.
(define (narrow count sum)
  (if (= count 0)
      sum
      ((opaque wide) count sum 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 (cons count 0))))
(define (wide count sum a b c d e f g h i j k l m n o p q r)
  (narrow (- count 1) (+ sum (- a b c d e f g h i j k l m n o p q) (car r))))
(show (narrow 1000 0))

(define (swap count a b c d)
  (if (= count 0) (list a b c d) (swap (- count 1) b a d c)))
(show (swap 3 1 2 3 4))

(define (crowded x)
  (let* ([a (opaque (+ x 1))] [b (cons a x)] [c (opaque (+ a 1))] [d (cons c b)] [e (opaque (* c 2))]
         [f (cons e d)] [g (quotient e 3)] [h (remainder e 5)] [i (opaque (+ g h))] [j (cons i a)]
         [k (- i c)] [l (* k k)] [m (opaque (+ l e))] [n (cons m k)] [o (quotient m 2)]
         [p (if (< o 10) (opaque o) (- o))] [q (cons p p)] [r (opaque (+ p a))])
    (list a b c d e f g h i j k l m n o p q r x)))
(show (crowded 1) (crowded 20))

;; Operands that are themselves calls with many operands.
(define (sum a b c d e f g h i j) (+ a b c d e f g h i (* 100 j)))
(show (sum 1 2 3 4 5 6 7 (sum 1 1 1 1 1 1 1 1 1 1) 9 (sum 2 2 2 2 2 2 2 2 (sum 0 0 0 0 0 0 0 0 0 3) 2)))

(define (ackermann m n)
  (cond [(= m 0) (+ n 1)]
        [(= n 0) (ackermann (- m 1) 1)]
        [else (ackermann (- m 1) (ackermann m (- n 1)))]))
(show (ackermann 2 3))
