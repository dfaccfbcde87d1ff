;; => (1 3 6 . 7)
(cons (if 0 1 2) (cons (if '() 3 4) (cons (if #f 5 6) (if (void) 7 8))))
