;; => (((0 . 1) 2 . 3) ((4 . 5) 6 . 7) ((8 . 9) 10 . 11) ((12 . 13) 14 . 15) ((16 . 17) 18 . 19) ((20 . 21) 22 . 23) ((24 . 25) 26 . 27) ((28 . 29) 30 . 31) ((32 . 33) 34 . 35) ((36 . 37) 38 . 39))
(let ([a1 0] [a2 1] [a3 2] [a4 3] [a5 4] [a6 5] [a7 6] [a8 7]
      [b1 8] [b2 9] [b3 10] [b4 11] [b5 12] [b6 13] [b7 14] [b8 15]
      [c1 16] [c2 17] [c3 18] [c4 19] [c5 20] [c6 21] [c7 22] [c8 23]
      [d1 24] [d2 25] [d3 26] [d4 27] [d5 28] [d6 29] [d7 30] [d8 31]
      [e1 32] [e2 33] [e3 34] [e4 35] [e5 36] [e6 37] [e7 38] [e8 39])
  (let ([f (lambda ()
             (cons (cons (cons a1 a2) (cons a3 a4))
             (cons (cons (cons a5 a6) (cons a7 a8))
             (cons (cons (cons b1 b2) (cons b3 b4))
             (cons (cons (cons b5 b6) (cons b7 b8))
             (cons (cons (cons c1 c2) (cons c3 c4))
             (cons (cons (cons c5 c6) (cons c7 c8))
             (cons (cons (cons d1 d2) (cons d3 d4))
             (cons (cons (cons d5 d6) (cons d7 d8))
             (cons (cons (cons e1 e2) (cons e3 e4))
             (cons (cons (cons e5 e6) (cons e7 e8))
             '())))))))))))])
    (f)))
