;;; Promises. A chain of delay-force is forced in constant space: each promise takes over the
;;; state of the next, and the next then shares it.

(define-library (scheme lazy)
  (import (schist core))
  (export delay delay-force force make-promise promise?)
  (begin
    ;; The state is (#t . value), or (#f . thunk) where the thunk gives another promise. The thunk
    ;; of a `delay` gives only the state of one.
    (define-record-type promise
      (promise-of state)
      promise?
      (state promise-state set-promise-state!))

    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (promise-of (cons #f (lambda () (make-promise expression)))))))

    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (promise-of (cons #f (lambda () (cons #t expression)))))))

    (define (make-promise object)
      (if (promise? object) object (promise-of (cons #t object))))

    (define (force promise)
      (cond ((not (promise? promise)) promise)
            ((car (promise-state promise)) (cdr (promise-state promise)))
            (else
             (let* ((next ((cdr (promise-state promise))))
                    (state (promise-state promise)))
               ;; The thunk may itself have forced this promise.
               (cond ((car state) (cdr state))
                     ((pair? next)
                      (set-car! state #t)
                      (set-cdr! state (cdr next))
                      (cdr next))
                     (else
                      (set-car! state (car (promise-state next)))
                      (set-cdr! state (cdr (promise-state next)))
                      (set-promise-state! next state)
                      (force promise)))))))))
