;; One capture takes the live data far past the limit, and the backtrace reads the captured frames.
;; Run with SCHIST_HEAP_LIMIT=16M
;; Too large for collector stress
(define (climb n)
  (if (= n 0)
      (call/cc (lambda (k) (cons k (climb 3000000))))
      (+ 1 (climb (- n 1)))))
(climb 3000000)
