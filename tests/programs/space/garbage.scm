;; A loop that allocates a gigabyte and keeps none of it.
;; Run with SCHIST_HEAP_LIMIT=1M
;; Too large for collector stress
(define (churn n last)
  (if (= n 0)
      (vector-length last)
      (churn (- n 1) (make-vector 127 n))))
(churn 1000000 (vector))
