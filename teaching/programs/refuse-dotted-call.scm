;; Refuse a call with a dot.
(cons 1 . 2)
