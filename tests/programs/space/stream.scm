;; The head of a stream is dropped while its tail is walked.
;; Run with SCHIST_HEAP_LIMIT=2M
;; Too large for collector stress
(define (from n) (cons n (delay (from (+ n 1)))))
(define (walk stream n) (if (= n 0) (car stream) (walk (force (cdr stream)) (- n 1))))
(define (main) (let ([head (from 0)]) (+ 1 (walk head 1000000))))
(main)
