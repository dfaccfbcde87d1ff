;; What Chez Scheme adds to R6RS. The expected output is Chez Scheme's.
(import (chezscheme))

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (write (list expression ...)) (newline)))))

(define-syntax failures
  (syntax-rules ()
    ((_ expression ...)
     (show (guard (e ((implementation-restriction-violation? e) 'overflow)
                     ((assertion-violation? e) 'assertion))
             expression)
           ...))))

(show (fx+ 1 2 3) (fx< 1 2 2) (fxsra -17 4) (fxsll 3 2) (fxsrl -8 60) (fxquotient -7 2) (fx1- 0)
      (logbit? 1 2) (ratnum? 1/2) (bignum? (+ (most-positive-fixnum) 1)) (flonum->fixnum -3.7))
(failures (fxsll 1 60) (fxabs (most-negative-fixnum)) (fxsra 1 -1) (getprop "a" 'b))

(let ((items (list 'b 'a 'b 'c 'b)) (text (make-string 5 #\-)))
  (remq! 'b (cdr items))
  (string-copy! "abc" 1 text 2 2)
  (putprop 'a 'x 1)
  (putprop 'a 'y 2)
  (remprop 'a 'x)
  (show items text (enumerate items) (subst 1 "a" '("a" (b . "a"))) (property-list 'a)))

(let* ((table (make-eq-hashtable)) (cell (eq-hashtable-cell table 'a 1)))
  (set-cdr! cell 2)
  (let ((copy (hashtable-copy table #t)))
    (do ((i 0 (+ i 1))) ((= i 20)) (hashtable-set! table i i))
    (hashtable-update! table 'a add1 0)
    (show cell (eq? cell (hashtable-cell table 'a 0)) (hashtable-values copy))))

(define setting (let ((value 1)) (case-lambda (() value) ((new) (set! value new)))))
(show (parameterize ((setting 2)) (setting)) (setting) (case 'b ((a) 1) (b 2) (else 3))
      (record-case '(add 1 2 3) (neg (x) (- x)) ((add plus) (x y) (+ x y)))
      ((rec down (lambda (n) (if (zero? n) 'done (down (sub1 n))))) 3))

(let ((port (open-output-string)))
  (write 1 port)
  (get-output-string port)
  (fprintf port "~x" 255)
  (show (get-output-string port)))
(printf "~[a~;b~]~[a~:;z~] ~:[no~;yes~] ~@[<~a>~]~@[<~a>~] ~a~:*~a ~? ~#[none~;~a~]~%"
        1 7 #f 3 #f 4 "~a-~a" '(5 6) 8)
(printf "ab~8,8tc~8,8td~3@te~%~{~a~[~;~^~]-~}~%" '(1 0 2 1))

(parameterize ((print-level 2) (print-length 3))
  (printf "~s ~a~%" '(a (b (c) #(d) . e) #(1 2 3 4) 4) '(1 2 3 4))
  (pretty-print '('(a (b)) ,x)))
(pretty-format 'locate '(_ ((bracket x e) 0 ...) #f e))
(pretty-print '(locate ((x 1)) (let loop ((a (f 1))) (cond (a b)))))
(pretty-print
  '(lambda (first second) (let ((sum (+ first second))) (display sum) (* sum sum sum sum))))
(display-condition (guard (e (#t e)) (errorf 'mine "bad ~s" '(1 (2 (3 (4))) 3 4 5 6 7))))
(newline)
