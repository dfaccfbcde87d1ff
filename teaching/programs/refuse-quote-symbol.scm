;; Refuse a quoted symbol.
(car '(1 a))
