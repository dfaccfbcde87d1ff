(import (scheme base) (rnrs conditions))

(define-condition-type &late &error make-late late? (days late-days))

(define (complain form)
  (condition (make-who-condition 'swap!)
             (make-message-condition "not a variable:")
             (make-syntax-violation form (cadr form))
             (make-late 3)))

(raise (complain '(swap! 1 x)))
