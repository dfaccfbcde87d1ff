;; Closures of different sizes have one type.
;; input: 1
;; => 42
(define (same [x : Integer]) : Integer x)
(let ([y 2])
  ((if (eq? (read) 0) same (lambda: ([x : Integer]) : Integer (+ x y))) 40))
