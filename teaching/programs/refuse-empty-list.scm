;; Refuse an empty list with no quote.
(cons 1 ())
