;; The procedures whose names end in `!` give their results in their arguments' own storage.
(import (scheme base) (scheme write) (srfi 1) (srfi 14) (srfi 132))

;; Shows the results, and then what has become of the argument.
(define-syntax show-with
  (syntax-rules ()
    ((_ (name init) view expression ...)
     (begin (let ((name init))
              (write (guard (e (#t (error-object-message e)))
                       (let-values ((results expression)) (map view (append results (list name))))))
              (newline))
            ...))))

(show-with (items (list 1 2 2 3 1 4)) values
  (reverse! items)
  (append-reverse! items 'end)
  (reverse! (append! items 'end))
  (filter! odd? items)
  (filter! even? items)
  (remove! number? items)
  (partition! odd? items)
  (take-while! odd? items)
  (span! even? items)
  (break! (lambda (item) (> item 2)) items)
  (delete! 2 items)
  (delete! 2 items <)
  (delete-duplicates! items)
  (alist-delete! 'b (map list '(a b c)))
  (append-map! values (list '() items (list 5)))
  (lset-difference! = items '(2 4))
  (lset-intersection! = items '(1 3))
  (lset-diff+intersection! = items '(2))
  (list-delete-neighbor-dups! = items)
  (list-merge! < (take! items 4) (list 0 2.0 5)))

(show-with (set (char-set #\a #\b)) char-set->string
  (char-set-adjoin! set #\c)
  (char-set-delete! set #\a)
  (char-set-xor! set (char-set #\b #\c))
  (char-set-diff+intersection! set (char-set #\b #\c))
  (ucs-range->char-set! 48 50 #t set)
  (ucs-range->char-set! #xD7FF #xD801 #t set))

(show-with (set char-set:empty) char-set->string
  (string->char-set! "ab" set))
