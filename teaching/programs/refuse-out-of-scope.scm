;; Refuse a variable outside its scope.
(cons (let ([x 1]) x) x)
