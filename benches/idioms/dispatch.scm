;;; `case` on symbols, in objects made of closures.
(import (scheme base) (scheme read) (scheme write))

(define (make-account balance)
  (lambda (message . arguments)
    (case message
      ((balance) balance)
      ((deposit) (set! balance (+ balance (car arguments))) balance)
      ((withdraw) (set! balance (- balance (car arguments))) balance)
      ((transfer) ((car arguments) 'deposit (cadr arguments)))
      ((name owner) 0)
      (else (error "unknown message" message)))))
(define accounts (vector (make-account 0) (make-account 10)))
(define (step i)
  (let ((a (vector-ref accounts (modulo i 2))) (b (vector-ref accounts 0)))
    (a 'deposit 3)
    (a 'withdraw 2)
    (a 'transfer b 1)
    (+ (a 'owner) (b 'balance))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
