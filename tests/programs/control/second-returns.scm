;; A second return from a procedure argument, or from a definition, leaves the first result alone.
(import (except (scheme base) bytevector-copy!) (scheme write)
        (prefix (rnrs) r6:))

(define (show . items) (write items) (newline))

;; `(make pause)` must call `pause` on each item. The call on `item` returns again, with `other`,
;; after `spoil!` has had the first result.
(define (twice item other spoil! make)
  (let ((again #f) (results '()))
    (let ((result (make (lambda (x)
                          (if (eqv? x item) (call/cc (lambda (k) (set! again k) x)) x)))))
      (set! results (cons result results))
      (cond ((pair? (cdr results)) (apply show (reverse results)))
            (else (spoil! result) (again other))))))

(define (spoil-list! items) (set-car! items 'spoiled))
(define (spoil-vector! items) (vector-set! items 0 'spoiled))

(twice 2 9 spoil-list! (lambda (f) (map f '(1 2 3))))
(twice 2 9 spoil-list! (lambda (f) (map (lambda (x y) (f x)) '(1 2 3) '(1 2 3))))
(twice 2 9 spoil-list! (lambda (f) (r6:map (lambda (x y z w) (f x)) '(1 2) '(1 2) '(1 2) '(1 2))))
(twice 2 9 spoil-vector! (lambda (f) (vector-map f #(1 2 3))))
(twice 3 9 spoil-vector! (lambda (f) (r6:vector-map (lambda (x y) (f x)) #(1 2 3) #(1 2 3))))
(twice #\b #\x (lambda (s) (string-set! s 0 #\!)) (lambda (f) (string-map f "abc")))
(twice 2 #f spoil-list! (lambda (f) (r6:filter f '(1 2 3))))
(twice 2 #f spoil-list! (lambda (f) (r6:remp (lambda (x) (not (f x))) '(1 2 3))))
(twice 2 #f values (lambda (f) (call-with-values (lambda () (r6:partition f '(1 2 3))) list)))
(twice 2 9 values (lambda (f) (r6:fold-right (lambda (x rest) (cons (f x) rest)) '() '(1 2 3))))
(twice 2 9 spoil-list! (lambda (f) (let up ((n 1)) (if (> n 3) '() (cons (f n) (up (+ n 1)))))))
(twice 2 9 spoil-vector! (lambda (f) (vector (f 1) (f 2) (f 3))))
(twice 2 9 spoil-list! (lambda (f) `(,(f 1) ,@(list (f 2)) ,(f 3))))

(define again #f)
(define first-reader #f)
(define x (call/cc (lambda (k) (set! again k) 1)))
(define y (list x))
(define (reader) (list x y))
(unless first-reader (set! first-reader reader))
(show (first-reader))
(when (= x 1) (again 2))
