;;; The list utilities of R6RS. Of the names that SRFI 1 has too, `remove` takes an item in place of
;;; a predicate, and `fold-right` wants lists of one length.

(define-library (rnrs lists)
  (import (scheme base)
          (rename (only (srfi 1) cons* filter find find-tail partition remove)
                  (remove remove-where))
          (only (schist r6rs-walks) exists fold-left fold-right for-all))
  (export find for-all exists filter partition fold-left fold-right remp remove remv remq
          memp member memv memq assp assoc assv assq cons*)
  (begin
    (define (remp drop? items) (remove-where drop? items))
    (define (remove unwanted items) (remove-where (lambda (item) (equal? item unwanted)) items))
    (define (remv unwanted items) (remove-where (lambda (item) (eqv? item unwanted)) items))
    (define (remq unwanted items) (remove-where (lambda (item) (eq? item unwanted)) items))

    (define (memp holds? items) (find-tail holds? items))
    (define (assp holds? alist) (find (lambda (entry) (holds? (car entry))) alist))))
