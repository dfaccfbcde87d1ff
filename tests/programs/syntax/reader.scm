#!/usr/bin/env schist
(import (scheme base) (scheme complex) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define (codes text) (map char->integer (string->list text)))

(show #t #true #f #false '(1 . (2 . (3))) '(1 .(2)) '#(a #(b)) #(1 "two") #u8() #u8(0 #xff))
(show (codes "\a\b\t\n\r\"\\\|\x41;\x3bb;λ") "one \
      line" (codes "two
lines") "; #| not comments")
(show (map char->integer '(#\a #\A #\( #\) #\; #\" #\  #\x #\x41 #\λ #\space #\newline #\tab #\null
                           #\alarm #\backspace #\delete #\escape #\return)))
(show (map symbol->string '(|a b| || |\x41;\|\t| + - ... +a -> ->x .a .. +.a a.b !$%&*/:<=>?^_~ Mixed λ)))
(show (eq? 'abc '|abc|) (eq? 'abc 'ABC))
(show 12 +12 -0 #b-101 #o17 #d19 #xFf #e1.5 #i1/2 #x#e10 #e#x10 #e1e3 6/4 -1/3 123456789012345678901234567890)
(show 1. .5 -.5e1 1E2 1e-2 -0.0 +inf.0 -inf.0 +nan.0)
(show (= 1+2i (make-rectangular 1 2)) (= +i (make-rectangular 0 1)) 1@0 3+0i)
(show 1 ; to the end of the line
      #| a block #| nested |# "unclosed |# 2
      #;(a datum) 3 #; #; 4 5 '(6 . #;7 8) '(9 #;10))
(show (map car '('a `a ,a ,@a)) '(a"b"c(d)))
(show (let ((x '(#0=(a) #0#))) (eq? (car x) (cadr x))) (car (cddr '#1=(1 2 . #1#))))
#!fold-case
(SHOW 'ABC '|ABC| (char->integer #\SPACE) #\A "ABC")
#!no-fold-case
(show 'ABC)
