(require racket/list)
(struct point (x y))
(printf "~a" (sort (filter odd? (list 1 2)) <))
(if true empty 0)
