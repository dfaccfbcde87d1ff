;; Refuse an if with three arms.
(if #t 1 2 3)
