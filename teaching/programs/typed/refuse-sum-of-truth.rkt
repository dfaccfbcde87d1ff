;; Refuse this, for its types.
(+ 1 #t)
