;; Control operators, promises and tables keep only what the program can still reach.
;; Run with SCHIST_HEAP_LIMIT=4M
;; Too large for collector stress
(import (scheme base) (scheme lazy) (scheme write) (srfi 1) (srfi 69))

(define (from n) (delay (cons (make-vector 40000 n) (from (+ n 1)))))
(define (walk stream)
  (let* ((cell (force stream)) (n (vector-ref (car cell) 0)))
    (if (< n 30) (walk (cdr cell)) n)))

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (begin (write expression) (newline)) ...))))

(define-syntax with-stream
  (syntax-rules ()
    ((_ s expression) (let ((s (from 0))) expression))))

(define p (make-parameter 0))
(define q (make-parameter 0 (lambda (value) 0)))
(define (countdown n) (delay-force (if (= n 0) (delay 'end) (countdown (- n 1)))))
(define (retry n) (guard (e (#t (if (= n 0) 'end (retry (- n 1))))) (raise n)))

(show (with-stream s (dynamic-wind list (lambda () (walk s)) list))
      (with-stream s (parameterize ((p 1)) (walk s)))
      (with-stream s (parameterize ((p 1) (q s)) (walk s)))
      (with-stream s (begin (parameterize ((p s)) (p)) (walk s)))
      (with-stream s (parameterize ((p s)) (p 0) (walk s)))
      (with-stream s (guard (e (#f 0)) (walk s)))
      (with-stream s (with-exception-handler list (lambda () (walk s))))
      (guard (s (else (walk s))) (raise (from 0)))
      (call/cc (lambda (k) (with-exception-handler (lambda (s) (k (walk s)))
                                                   (lambda () (raise (from 0))))))
      (with-exception-handler walk (lambda () (raise-continuable (from 0))))
      (with-stream s (call/cc (lambda (k) (walk s))))
      (apply (lambda (a b c d e f g h i s) (walk s)) (append (iota 9) (list (from 0))))
      (apply (lambda all (walk (last all))) (append (iota 9) (list (from 0))))
      (force (countdown 300000))
      (retry 100000)
      (let ((table (make-hash-table eq?)))
        (with-stream s
          (begin (hash-table-set! table s s)
                 (hash-table-delete! table s)
                 (let ((n (walk s))) (list n (hash-table-size table))))))
      ;; The list takes 2.7 MB, so it and its reversal do not both fit.
      (car (reverse (iota 170000)))
      (car (append-reverse (iota 170000) '())))
