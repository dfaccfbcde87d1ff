;; Each before-thunk and after-thunk runs once a crossing, and parameters follow them.
(import (scheme base) (scheme write))

(define trail '())
(define (note x) (set! trail (cons x trail)) x)

(define-syntax traces
  (syntax-rules ()
    ((_ expression ...)
     (begin (begin (set! trail '()) (note expression) (write (reverse trail)) (newline)) ...))))

(define (wind name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))

(define p (make-parameter 'top))

(traces
  (call/cc (lambda (k) (wind 'a (lambda () (wind 'b (lambda () (k 'escaped)))))))
  (wind 'a (lambda () (call/cc (lambda (k) (wind 'b (lambda () (k 'inside)))))))
  ;; An after-thunk that escapes, or raises, while an escape is under way.
  (call/cc (lambda (k)
             (wind 'a (lambda () (dynamic-wind list (lambda () (k 'first)) (lambda () (note 'after) (k 'second)))))))
  (guard (e (#t e)) (dynamic-wind list (lambda () (raise 'first)) (lambda () (note 'after) (raise 'second))))
  (guard (e (#t e)) (dynamic-wind (lambda () (raise 'before)) list (lambda () (note 'after))))
  ;; A jump from one branch to its sibling.
  (wind 'a (lambda ()
             (let ((k (wind 'b (lambda () (call/cc values)))))
               (if k (wind 'c (lambda () (k #f))) 'done))))
  (call-with-values (lambda () (dynamic-wind list (lambda () (values 1 2)) (lambda () (values 3 4)))) list)
  (guard (outer (#t outer)) (guard (inner ((note #f))) (wind 'a (lambda () (raise 'declined)))))
  ;; The guard's test sees the guard's parameters, and the next handler sees those of the raise.
  (with-exception-handler
    (lambda (e) (note (p)))
    (lambda ()
      (parameterize ((p 'at-guard))
        (guard (e ((not (note (p))) 'caught))
          (parameterize ((p 'at-raise))
            (raise-continuable 'x)
            (note (p)))
          (p)))))
  (guard (e (#t (p))) (parameterize ((p 1)) (guard (e (#f #f)) (parameterize ((p 2)) (car (p))))))
  (let ((k (parameterize ((p 'inside)) (let ((k (call/cc values))) (note (p)) k))))
    (note (p))
    (if k (k #f) 'done)))
