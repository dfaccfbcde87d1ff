;; => (3 2 1)
(let ([s '()])
  (begin
    (set! s (cons 1 s))
    (begin (set! s (cons 2 s)))
    (set! s (cons 3 s)))
  s)
