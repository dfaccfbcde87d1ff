;; => (1 2 9 10 . 11)
(let ([f (lambda (a b c d e f g h i j k)
           (cons a (cons b (cons i (cons j k)))))])
  (f 1 2 3 4 5 6 7 8 9 10 11))
