;; `unused` holds only `sum`, so it is handed that closure in place of its own. Nothing calls it.
(define (outer a b)
  (define (sum) (+ a b))
  (define (unused) (sum))
  (sum))

(apply outer '(1 2))
