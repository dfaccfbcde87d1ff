;; A procedure that is given a port may drop what its closure holds.
;; Too large for collector stress
;; Run with SCHIST_HEAP_LIMIT=4M
(import (scheme base) (scheme write) (scheme file))

(define (walk cell count)
  (if (= count 0)
      (car cell)
      (let ((next (list count)))
        (set-cdr! cell next)
        (walk next (- count 1)))))

(define (walker)
  (let ((head (list 0)))
    (lambda ignored (walk head 1000000))))

(define name "schist-test-space.tmp")

(write (list (call-with-port (open-input-string "") (walker))
             (call-with-output-file name (walker))
             (call-with-input-file name (walker))
             (with-output-to-file name (walker))
             (with-input-from-file name (walker))))
(newline)
(delete-file name)
