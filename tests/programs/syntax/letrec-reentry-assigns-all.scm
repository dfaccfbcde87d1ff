;; A return to one init of a letrec assigns every variable again, whatever its init is.
(import (scheme base) (scheme case-lambda) (scheme write))

(define-syntax twice
  (syntax-rules ()
    ((_ (before ...) (after ...) change result)
     (let ((k #f) (again #t))
       (letrec (before ... (v (call/cc (lambda (c) (set! k c) 0))) after ...)
         (when again (set! again #f) change (k 0))
         (write result)
         (newline))))))

(twice ((u 1)) () (set! u 50) u)
(twice () ((u 2)) (set! u 50) u)
(twice ((u '(a b))) () (set! u 50) u)
(twice ((f (lambda () 'first))) () (set! f (lambda () 'second)) (f))
(twice ((f (case-lambda (() 'none) ((x) x)))) ((w 3)) (begin (set! f car) (set! w 9)) (list (f) w))
;; Here `late` needs a check, which must not fail the second time.
(twice ((get (lambda () late)) (kept (list get))) ((late 7)) (set! late 8) (get))
