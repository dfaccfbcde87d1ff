;; A table's first use comes while the heap is only growing, and objects are born old.
;; Too large for collector stress
(import (scheme base) (scheme write) (srfi 69))

(define (grow items count)
  (if (= count 0) items (grow (cons (make-vector 8 count) items) (- count 1))))

(define (lost-keys ballast)
  (let ((table (make-hash-table eq?)))
    (let loop ((i 0) (keys '()) (ballast ballast))
      (if (< i 200)
          (let ((key (list i)))
            (hash-table-set! table key i)
            (loop (+ i 1) (cons key keys) (grow ballast 8000)))
          (do ((keys keys (cdr keys))
               (lost 0 (if (hash-table-exists? table (car keys)) lost (+ lost 1))))
              ((null? keys) (list lost (length ballast))))))))

(write (lost-keys (grow '() 900000)))
(newline)
