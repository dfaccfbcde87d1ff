;; Refuse an assignment of a constant.
(set! 1 2)
