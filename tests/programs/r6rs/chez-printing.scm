;; Chez Scheme 10 prints all of this alike. Too large for collector stress.
(import (chezscheme))

(define (show . objects)
  (for-each (lambda (object) (write object) (display " | ") (display object) (newline)) objects))

(define-record-type point (fields x (mutable y)) (nongenerative point-uid))
(define-record-type node (fields name (mutable next)) (nongenerative node-uid))
(define-record-type (leaf make-leaf leaf?) (parent node) (nongenerative leaf-uid))
(define-record-type secret (fields key) (opaque #t))

;;; Notation

(write (map integer->char '(0 1 7 27 32 127 133 955)))
(write (list->string (map integer->char '(0 7 11 12 27 34 92 133 955))))
(show (map string->symbol '("" "a b" "1+" "+" "..." ".." "->x" "-x" "a.b" "a#" "A" "λ"))
      '('a `(b ,c ,@d) #'e (quote) (f quote g))
      (list (box "a") (bytevector -1 2) (eof-object) (void))
      '(1e9 1e10 123456789012.0 0.001 1e-4 5e-324 +i 1-2.5i)
      (list (make-point 1 "y") (make-secret 1) (make-error) (condition (make-error) (make-warning)))
      (list (number->string 255 16) (number->string 0.1 3) (number->string 1e21 16))
      (gensym "pretty" "unique"))

;;; Settings

(define nested (list 1 '(2 (3 (4))) '#(1 #(2) #()) (box (box 1)) (make-point '(1) 2) ''a 5))
(define ring (let ((ring (list 1 2))) (set-cdr! (cdr ring) ring) ring))

(parameterize ((print-level 2)) (show nested) (pretty-print nested))
(parameterize ((print-length 2)) (show nested (bytevector 1 2 3)) (printf "~s~%" ring))
(parameterize ((print-graph #t))
  (let ((text (string #\a)) (items (list 1)))
    (show (list text text items items))
    (pretty-print (list ring (cdr ring)))))
(parameterize ((print-radix 16)) (show '(255 1/17 1.5)))
(for-each (lambda (manner)
            (parameterize ((print-gensym manner)) (show (gensym "g" "other"))))
          '(#f pretty pretty/suffix #t))

;;; Record writers

(record-writer (record-type-descriptor node)
  (lambda (node port write-part)
    (display "<" port)
    (write-part (node-name node) port)
    (display ">" port)))

(let ((loop (make-leaf "leaf" #f)))
  (node-next-set! loop loop)
  (show loop (vector (make-point (make-node '("a" (b)) #f) 2)))
  (parameterize ((print-level 2)) (printf "~a ~s~%" loop (make-node '("a" (b)) #f))))

;;; Lines

(pretty-print
  '(define (collect tree limit)
     (let walk ([tree tree] [found '()] [count (length (list-of-everything tree))])
       (cond [(assq (car tree) table-of-known-things) => (lambda (entry) (cons entry found))]
             [(and (pair? tree) (< count limit) (not (memq (car tree) found)) (fresh? tree))
              (walk (cdr tree) `(,(car tree) . ,found) (+ count 1))]
             [else (report-all "too many" tree found count limit 'collect (current-time))]))))
(pretty-print (list->vector (iota 40)))
(pretty-format 'rule '(_ name #f (bracket x 0 ...) ...))
(parameterize ((pretty-line-length 24) (pretty-initial-indent 2))
  (pretty-print '(rule sum (left right) (operator operand operand))))

;;; Conditions

(guard (raised (#t (show (list (condition-who raised) (condition-message raised)
                               (condition-irritants raised) (format-condition? raised)))
                   (display-condition raised)
                   (newline)))
  (errorf 'check "~a is ~s" "this" (iota 9)))
