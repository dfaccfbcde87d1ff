;; Compaction can move a table's keys and leave the table where it is. Under collector stress, the
;; pauses make it happen at every point of a search.
(import (scheme base) (scheme write) (srfi 69))

(define table (make-hash-table eq?))
(define keys (make-vector 20 #f))
(define absent (list 0))

(define (pause n)
  (when (> n 0) (string-copy "x") (pause (- n 1))))

(define (replace! i)
  (let* ([key (list i)] [old (vector-ref keys (modulo i 20))])
    (hash-table-exists? table absent)
    (when (and old (not (hash-table-exists? table old))) (error "a key is lost" old))
    (hash-table-delete! table old)
    (vector-set! keys (modulo i 20) key)
    (hash-table-set! table key i)
    (pause (modulo i 7))))

(do ([i 0 (+ i 1)]) ((= i 2000)) (replace! i))
(write (hash-table-size table))
(newline)
