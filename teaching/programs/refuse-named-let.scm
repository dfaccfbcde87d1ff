;; Refuse a named let.
(let again ([x 1]) x)
