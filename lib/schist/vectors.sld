;;; Vectors and bytevectors: what is small, variadic or higher-order.
;;; The rest are services, in common/values/services/.

(define-library (schist vectors)
  (import (schist core) (schist lists) (schist control) (only (schist combining) define-combining))
  (export vector-append vector-map vector-for-each bytevector bytevector-append)
  (begin

    (define (vector-append . vectors)
      (%vector-append vectors))

    (define (bytevector . bytes)
      (%bytevector bytes))

    (define (bytevector-append . bytevectors)
      (%bytevector-append bytevectors))

    ;; Makes a vector of `(element 0)` up to `(element (- size 1))`.
    ;;
    ;; A continuation may return from one call of `element` twice, and the second return must
    ;; not change the vector that the first went on to fill. So each vector has a count of its
    ;; filled places, and a return that finds its place taken carries on in a copy. The program
    ;; may change the vector that it gets, so if there can be a second return it gets a copy too.
    (define (tabulate size element)
      (let ((captures (capture-count)))
        (let loop ((i 0) (result (make-vector size)) (filled (list 0)))
          (if (>= i size)
              (if (eq? captures (capture-count)) result (vector-copy result))
              (let ((value (element i)))
                (if (eq? (car filled) i)
                    (begin
                      (vector-set! result i value)
                      (set-car! filled (+ i 1))
                      (loop (+ i 1) result filled))
                    (let ((copy (vector-copy result)))
                      (vector-set! copy i value)
                      (loop (+ i 1) copy (list (+ i 1))))))))))

    (define (shorter size v)
      (if (< (vector-length v) size) (vector-length v) size))

    (define (shortest v others)
      (do ((others others (cdr others))
           (size (vector-length v) (shorter size (car others))))
          ((null? others) size)))

    (define (apply-at i proc v others)
      (apply proc (vector-ref v i) (map (lambda (other) (vector-ref other i)) others)))

    (define-combining vector-map (v w)
      (case-lambda
        ((proc v)
         (tabulate (vector-length v)
                   (lambda (i) (proc (vector-ref v i)))))
        ((proc v w)
         (tabulate (shorter (vector-length v) w)
                   (lambda (i) (proc (vector-ref v i) (vector-ref w i)))))
        ((proc v . others)
         (tabulate (shortest v others)
                   (lambda (i) (apply-at i proc v others))))))

    (define-syntax for-each-index
      (syntax-rules ()
        ((_ (i size) body)
         (let ((end size))
           (do ((i 0 (+ i 1)))
               ((>= i end))
             body)))))

    (define vector-for-each
      (case-lambda
        ((proc v)
         (for-each-index (i (vector-length v))
           (proc (vector-ref v i))))
        ((proc v w)
         (for-each-index (i (shorter (vector-length v) w))
           (proc (vector-ref v i) (vector-ref w i))))
        ((proc v . others)
         (for-each-index (i (shortest v others))
           (apply-at i proc v others)))))))
