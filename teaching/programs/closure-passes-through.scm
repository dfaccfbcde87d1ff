;; => (1 2 . 3)
((((lambda (a) (lambda (b) (lambda (c) (cons a (cons b c))))) 1) 2) 3)
