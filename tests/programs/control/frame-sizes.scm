;; Frames of every small size, and larger, are captured and re-entered with their slots intact.
(import (scheme base) (scheme write))

(define again #f)
(define pauses (vector #f))
(vector-set! pauses 0 (lambda () (call/cc (lambda (k) (set! again k) 0))))

;; Keeps one fresh pair across the call for each of `numbers`.
(define-syntax keeping
  (syntax-rules ()
    ((_ () (kept ...))
     (let ((turn ((vector-ref pauses 0)))) (list turn (car kept) ...)))
    ((_ (number more ...) (kept ...))
     (let ((pair ((vector-ref makers 0) number))) (keeping (more ...) (kept ... pair))))))

(define makers (vector #f))
(vector-set! makers 0 list)

(define (check run numbers)
  (do ((round 0 (+ round 1)))
      ((= round 3))
    (let ((result (run)))
      (unless (equal? (cdr result) numbers) (error "a slot was lost" result numbers))
      (when (< (car result) 2) (again (+ (car result) 1)))))
  (write (length numbers))
  (display " "))

(define-syntax check-each-tail
  (syntax-rules ()
    ((_) (check (lambda () (keeping () ())) '()))
    ((_ first more ...)
     (begin (check-each-tail more ...)
            (check (lambda () (keeping (first more ...) ())) '(first more ...))))))

(check-each-tail 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)
(newline)
