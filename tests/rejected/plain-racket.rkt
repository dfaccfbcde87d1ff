#lang racket
(define (twice x) (* 2 x))
(twice 4)
