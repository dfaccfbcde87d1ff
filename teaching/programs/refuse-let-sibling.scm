;; Refuse a let whose init uses another of its variables.
(let ([a 1] [b a]) b)
