(import (scheme base) (scheme case-lambda) (scheme lazy) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define-syntax all
  (syntax-rules ()
    ((_ expression) (call-with-values (lambda () expression) list))))

(show (case 3 ((1 2) 'low) ((3) 'three)) (case 'x ((a) 1) (else => list)) (case #\a ((#\a) => char->integer)))
(show (case (expt 10 20) ((100000000000000000000) 'big)) (case 2. ((2) 'exact) (() 'none) (else 'inexact)))
(show (do ((i 0 (+ i 1)) (fixed 'same) (items '() (cons i items))) ((= i 3) 'ignored (cons fixed items))))
(show (letrec* ((a 1) (b (+ a 1))) b) (let () (begin (define a 1) (begin (define b 2))) (+ a b)))
(show (let ((a 'a)) (let-values (((a b) (values 1 2)) ((c . d) (values a 4 5)) (e (values))) (list a b c d e))))
(show (let*-values (((a b) (values 1 2)) ((a) (values (+ a b)))) a) (all (values)) (all (call/cc (lambda (k) (k 1 2)))))

(define-values (quotient* remainder*) (floor/ -7 2))
(define-values (head . tail) (values 1 2 3))
(define-values everything (values 1 2 3 4 5 6))
(define-values () (values))
(show quotient* remainder* head tail everything)

(define area (case-lambda (() 0) ((side) (area side side)) ((a b) (* a b)) ((a . rest) (cons a rest))))
(show (area) (area 3) (area 3 4) (area 1 2 3) (map area '(1 2)) ((lambda (a . b) b) 1) ((lambda all all)))

(let ((x 1) (xs '(2 3)))
  (show `(a ,x ,@xs . ,x) `(,@xs) `(,@'() . b) `#(,x ,@xs) `,x `((,@xs) #((,x))))
  (show (equal? `(a `(b ,(c ,x ,@xs))) '(a `(b ,(c 1 2 3)))) (equal? ``,,x '`,1)))

(define-record-type <point> (make-point y x) point? (x point-x set-point-x!) (y point-y) (tag point-tag set-point-tag!))
(define-record-type other (make-other x) other? (x other-x))
(let ((p (make-point 1 2)))
  (set-point-x! p 3)
  (set-point-tag! p 'tag)
  (show (point-x p) (point-y p) (point-tag p) (map point? (list p (make-other 1) (vector 1 2 3) 5)) (vector? p))
  (show (guard (e ((error-object? e) 'wrong-type)) (other-x p))))

(define (new-type)
  (define-record-type thing (make-thing) thing?)
  (cons (make-thing) thing?))
(let ((a (new-type)) (b (new-type)))
  (show ((cdr a) (car a)) ((cdr a) (car b))))

(define width (make-parameter 1 (lambda (n) (* n 10))))
(define depth (make-parameter 'd))
(show (width) (parameterize ((width 2) (depth (width))) (list (width) (depth))) (width))
(show (let ((port (open-output-string)))
        (parameterize ((current-output-port port)) (display "captured"))
        (get-output-string port)))

(define runs 0)
(define once (delay (begin (set! runs (+ runs 1)) runs)))
(define (chain n) (if (= n 0) (delay 'end) (delay-force (chain (- n 1)))))
(define reentrant (delay (begin (set! runs (+ runs 1)) (if (> runs 3) 'inner (begin (force reentrant) 'outer)))))
(show (force once) (force once) (promise? once) (force (make-promise 5)) (force (chain 1000)))
(show (force reentrant))

(show (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((a . 1))))
      (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((b . 2))))
      (guard (e (else (list (error-object-message e) (error-object-irritants e)))) (error "text" 1 2))
      (guard (e ((symbol? e) e)) (guard (e ((string? e) e)) (raise 'outer)))
      (all (guard (e (#f e)) (define x 1) (values x 2)))
      (with-exception-handler (lambda (e) (* e 2)) (lambda () (+ 1 (raise-continuable 20))))
      (guard (e (#t 'secondary)) (with-exception-handler list (lambda () (raise 'first)))))

(show (cond-expand ((and r7rs (not no-such-feature) (library (scheme base))) 'yes) (else 'no))
      (cond-expand ((or (library (no such)) (or)) 'yes) (else 'no)))
