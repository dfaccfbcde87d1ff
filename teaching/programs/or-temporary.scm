;; => (1 . 2)
(let ([t 1] [tmp 2]) (cons (or #f t) (or #f tmp)))
