;; => (2 . #t)
(let ([if 1] [let 2] [void 3]) (cons (or #f (and if let)) (not #f)))
