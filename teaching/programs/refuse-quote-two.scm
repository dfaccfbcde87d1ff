;; Refuse a quote of two data.
(quote 1 2)
