(define (square x)
  (* x x)

(define (cube x)
  (* x (square x)))

(cube 3)
