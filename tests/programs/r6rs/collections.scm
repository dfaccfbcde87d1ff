;; Lists, hashtables and enumerations.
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

(show (remove car (list 1 car)) (fold-left cons* 0 '(1 2) '(a b)) (assp odd? '((2) (3)))
      (for-all + '(1 2) '(3 4)) (list-sort < '(2 3 1)))

(define table (make-hashtable string-length string=? 10))
(hashtable-update! table "a" - 1)
(define frozen (hashtable-copy table))
(hashtable-clear! table)
(show (hashtable-size table) (hashtable-keys frozen) (hashtable-ref frozen "a" #f)
      (hashtable-mutable? (hashtable-copy frozen #t)) (hashtable-hash-function (make-eq-hashtable)))
(failures (hashtable-set! frozen "b" 1) (hashtable-delete! frozen "a") (hashtable-clear! frozen)
          (hashtable-size 'table))

(define-enumeration suit (clubs diamonds hearts spades) suits)
(define other (make-enumeration '(hearts stars hearts clubs)))
(show (suit hearts) (enum-set->list (enum-set-complement (suits spades clubs)))
      ((enum-set-indexer other) 'clubs) (enum-set-subset? (suits hearts) other)
      (enum-set->list (enum-set-projection (suits clubs spades hearts) other)))
(failures (enum-set-union (suits) other) ((enum-set-constructor other) '(spades)))
