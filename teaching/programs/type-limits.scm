;; => ((#t . #t) (#f . #f) . #f)
(let ([most 1152921504606846975] [least -1152921504606846976])
  (cons (cons (fixnum? most) (fixnum? least))
        (cons (cons (boolean? most) (null? least)) (if least (pair? most) 0))))
