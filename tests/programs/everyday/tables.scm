;; One type of hash table under the names of SRFI 69, MIT Scheme, Chez and Guile.

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (write (list expression ...)) (newline)))))

(define-syntax fails
  (syntax-rules ()
    ((_ expression)
     (guard (e (#t (show (error-object-message e) (error-object-irritants e)))) expression))))

(define table (make-hash-table 10))
(hash-set! table "a" 1)
(hash-table/put! table '(b) 2)
(hashtable-update! table 'c - 3)
(show (hash-table-ref table "a") (hashtable-ref table '(b) #f) (hash-ref table 'd)
      (hash-table/get table 'd 0) (hashtable-keys table) (hash-table-count table)
      (hash-count (lambda (key value) (> value 0)) table) (hash-map->list list table)
      (hash-fold (lambda (key value sum) (+ value sum)) 0 table))
(hash-for-each (lambda (key value) (display value)) table)
(hash-table-for-each table (lambda (key value) (display key)))
(hash-table-clear! table)
(show (hashtable-size table) (hash-ref table "a" 'none))

;; `hashq-ref` goes by identity, even after the key has changed and moved.
(define key (list 1))
(hashq-set! table key 'found)
(hashv-set! table 1.5 'number)
(set-car! key 2)
(show (hashq-ref table key) (hashq-ref table (list 2)) (hashv-ref table (/ 3.0 2)))
(hashq-remove! table key)
(show (hash-table->alist table))

(for-each (lambda (table)
            (hashtable-set! table (string #\k) 1)
            (show (hashtable-contains? table "k")))
          (list (make-eq-hashtable) (make-strong-eqv-hash-table 8) (make-equal-hash-table)
                (make-hashtable equal-hash equal?) (make-hashtable string-hash string=?)
                (make-hashtable string-length string=?) (make-hash-table string-ci=?)))
(fails (hashtable-ref '() 1 2))
(fails (hash-table-count 5))
