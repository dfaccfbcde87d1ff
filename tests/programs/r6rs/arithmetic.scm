;; Division, fixnums, flonums and bits, called in line and through values.
(import (rnrs))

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

(show (div -7 2) (mod -7 2) (div 7 -2) (div0 7 2) (mod0 7 2) (mod 7/2 -1) (div -7.5 2) (mod 1e22 7)
      (div (least-fixnum) 3) (integer-valued? 2.0+0.0i) (number->string 1023.0 10 5))
(show (fx+ 1 2) (fx- 1) (fxand 7 6 12) (apply fxmax '(1 5 2)) (fx<? 1 2 3) (apply fx<? '(1 3 2 4))
      (fxdiv -7 2) (fxmod -7 -2) (fxbit-set? -2 0) (fxbit-set? -2 99) (fxbit-count -7))
(show (fxarithmetic-shift-right -17 4) (fxarithmetic-shift-left -1 60)
      (map fxarithmetic-shift '(-17 -17 5 5) '(-60 -1 0 57)))
(failures (fx+ (greatest-fixnum) 1) (fx- (least-fixnum)) (fxdiv (least-fixnum) -1)
          (fxarithmetic-shift-left 1 60) (fx+ 1/2 1/2) (apply fx<? '(2 1 x)) (fxmod 1 0)
          (fxarithmetic-shift-right 1 61) (fl+ 1.0 1) (mod +inf.0 1) (bitwise-bit-field 1 2 1))
(show (fl+) (fl- 0.0) (fl/ 2.0) (apply fl* '(1.5 2.0 2.0)) (flsqrt -1.0) (flsqrt -0.0) (flasin 2.0)
      (flexpt -8.0 0.5) (flmod -1.5 1.0) (flfinite? +nan.0) (flabs -0.0) (flnumerator 0.75))
(show (bitwise-bit-count -1) (bitwise-copy-bit 0 70 1) (bitwise-rotate-bit-field 6 0 4 2))
