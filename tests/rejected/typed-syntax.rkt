(define (f [x : Integr] [y : _]) : Integer (lambda ([z : Integer]) z))
(define (g x) : Integer x)
(let ([add +]) (while #t))
