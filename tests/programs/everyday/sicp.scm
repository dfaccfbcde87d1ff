;; The names of SICP, and its streams.

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (write (list expression ...)) (newline)))))

(define-syntax fails
  (syntax-rules ()
    ((_ expression)
     (guard (e (#t (show (error-object-message e) (error-object-irritants e)))) expression))))

(show true false nil (inc 1) (dec 1) (1+ 1) (-1+ 1) (1- 1) (identity 'a) (cube 2) (false? 0))
(show (inexact? (runtime)) (exact-integer? (real-time)) (exact-integer? (current-time)))
(show (<= (* 1000 (current-time)) (current-milliseconds)))
(show (random 1) (exact? (random 10)) (inexact? (random 1.0)) (< -1 (random 2.5) 2.5))
(fails (random 0))

(define fibs (cons-stream 0 (cons-stream 1 (add-streams fibs (stream-cdr fibs)))))
(define naturals (integers-starting-from 0))
(show (stream-ref fibs 30) (stream->list (stream-head fibs 5)) (stream->list 2 fibs))
(show (car (force (cdr naturals))) (stream-pair? fibs) (stream-pair? '(1))
      (stream-null? stream-nil))
(show (stream->list (stream-filter odd? (scale-stream naturals 3)) 3)
      (stream->list (stream-filter odd? (stream 2 1 4)))
      (stream->list (stream-map + (stream 1 2) naturals naturals))
      (stream->list (stream-append (stream 1) the-empty-stream (stream 2 3)))
      (stream->list (interleave (stream 'a 'b) naturals) 6)
      (stream->list (stream-flatmap (lambda (n) (stream n n)) (stream-tail naturals 1)) 4)
      (stream-length (stream-enumerate-interval 1 4))
      (stream-first (stream-last-pair (list->stream '(1 2 3)))))

;; Nothing is forced early, or twice.
(define noisy (stream-map (lambda (n) (display n) n) naturals))
(show (stream-ref noisy 2) (stream->list noisy 4) (stream-car (stream-filter even? noisy)))
(display-stream (stream 'a 'b))
(newline)
(fails (stream-cdr '(1 2)))
(fails (stream-head (stream 1) 2))
