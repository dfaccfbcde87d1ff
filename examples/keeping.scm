;;; Keeps a thousand small closures, each made inside one that holds a large vector.
;;;
;;; A flat closure copies only `small`, so each vector is garbage at once. A shared environment
;;; links to the enclosing one, and so keeps every vector: try --closures=env-shared.
;;; Too large for collector stress

(define (make-outer big small)
  (lambda ()
    (vector-set! big 0 small)
    (lambda () small)))

(define (gather count kept)
  (if (= count 0)
      kept
      (gather (- count 1) (cons ((make-outer (make-vector 20000 0) count)) kept))))

(apply + (map (lambda (inner) (inner)) (gather 1000 '())))
