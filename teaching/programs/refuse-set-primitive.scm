;; Refuse an assignment of a primitive.
(set! car 1)
