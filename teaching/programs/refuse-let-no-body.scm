;; Refuse a let with no body.
(let ([x 1]))
