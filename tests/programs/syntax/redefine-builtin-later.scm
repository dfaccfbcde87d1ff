;; A name means the built-in until its definition has run, inside procedures too.
(define (pair-up a b) (cons a b))
(define (total items) (apply + (map abs items)))
(define (size items) (length items))
(write (list (pair-up 1 2) (total '(1 -2)) (size '(a))))
(newline)

(define (cons a b) (vector a b))
(define length (let ((built-in length)) (lambda (items) (* 10 (built-in items)))))
(write (list (pair-up 1 2) (total '(1 -2)) (size '(a))))
(newline)

(define (map f items) items)
(define (abs x) 0)
(total '(1 -2))
