;; Two closures share an assigned parameter, and each account has its own.
(define (open [balance : Integer]) : (Vector (Integer -> Void) (-> Integer))
  (vector (lambda: ([amount : Integer]) : Void (set! balance (+ balance amount)))
          (lambda: () : Integer balance)))

(let ([mine (open 10)])
  (let ([yours (open 500)])
    (begin
      ((vector-ref mine 0) 7)
      ((vector-ref yours 0) (- 100))
      (+ ((vector-ref mine 1)) ((vector-ref yours 1))))))
