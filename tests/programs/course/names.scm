;; Any name can be shadowed, and no name is special to the compiler or the assembler.

(define (show . items)
  (write items)
  (newline))

(show (let ([if list]) (if 1 2 3)) (let ([quote -]) '5) (let ([lambda +]) (lambda 1 2)))
(show (let ([let 1] [set! 2] [begin 3] [define 4]) (+ let set! begin define)))
(show (let ([+ *] [car cdr]) (cons (+ 3 4) (car '(1 . 2)))))
(show (let ([else #f]) (cond [else 1] [#t 2])) (let ([=> 5]) (cond [#t => 6])))
(show (let ([if #f] [not #f] [void #f] [letrec #f])
        (let loop ([n 2]) (cond [(= n 0) (or if (and 1 (unless not 2)))] [else (loop (- n 1))]))))
(show (let ([cons 1] [make-vector 2] [box 3] [unbox 4])
        (set! box (+ box unbox))
        ((lambda () (list cons make-vector box '(1 #(2)))))))
(show (let ([x 1] [x.1 2] [x.2 3] [x.1.1 4] [x$1 5]) (let ([x 6]) (list x x.1 x.2 x.1.1 x$1))))

(define (main rax) (cons 'main rax))
(define (rsp r15) (main r15))
(define (a-b) 1)
(define (a_b) 2)
(define (schist_collect) 3)
(define (λ→ %rip) %rip)
(define (procedure-ref closures free) (- closures free))
(define (make-procedure cp) cp)
(show (rsp 1) (a-b) (a_b) (schist_collect) (λ→ 4) (procedure-ref 9 4) (make-procedure 6))

;; The library keeps its own `reverse` and `length`.
(define (reverse items) 'mine)
(define length 7)
(show (reverse '(1 2)) length (map - '(1 2)) (let-values ([all (values 1 2 3 4 5)]) all))
