;;; Counts how often each item has been seen.

(define-library (data tally)
  (import (scheme base) (srfi 1) (srfi 69) (srfi 132))
  (export new add! commonest)
  (begin
    (define (new) (make-hash-table equal?))

    (define (add! tally item)
      (hash-table-update!/default tally item (lambda (count) (+ count 1)) 0))

    ;; Up to `limit` pairs of an item and its count, the highest count first.
    (define (commonest tally limit)
      (let ((entries (list-sort (lambda (a b) (> (cdr a) (cdr b))) (hash-table->alist tally))))
        (take entries (min limit (length entries)))))))
