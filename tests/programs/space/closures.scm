;; Each round makes a large vector, and keeps closures that must not keep it.
;; Run with SCHIST_HEAP_LIMIT=8M
;; Too large for collector stress
(define (nested big small)
  (lambda ()
    (let ([size (vector-length big)])
      (lambda () (+ size small)))))

;; `keep` and `peek` are bound together, but only `peek` holds the vector.
(define (siblings big small)
  (letrec ([peek (lambda (n) (if (= n 0) (+ (vector-length big) (keep)) (+ 1 (peek (- n 1)))))]
           [keep (lambda () small)])
    (peek 2)
    keep))

;; The vector is dead, though in scope, during the recursive call.
(define (descend n)
  (if (= n 0)
      0
      (let* ([big (make-vector 20000 n)] [item (vector-ref big 7)])
        (+ item (descend (- n 1))))))

(define (gather make)
  (let loop ([n 500] [kept '()])
    (if (= n 0)
        (apply + (map (lambda (thunk) (thunk)) kept))
        (loop (- n 1) (cons (make (make-vector 20000 0) n) kept)))))

(list (gather (lambda (big small) ((nested big small)))) (gather siblings) (descend 500))
