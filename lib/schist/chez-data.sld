;;; What Chez Scheme has for lists, strings and characters beyond R6RS and the everyday names.

(define-library (schist chez-data)
  (import (rename (scheme base) (string-copy! copy-into!))
          (only (schist lists) check-count list-start if-pair)
          (only (srfi 1) iota))
  (export enumerate remq! remv! remove! subst substq substv subst! substq! substv!
          string-copy! substring-fill! char-)
  (begin
    (define (enumerate items) (iota (length items)))

    (define (unlink-all! who same? unwanted items)
      (let ((front (cons #f (list-start who items))))
        (let loop ((kept front) (rest items))
          (if-pair (who rest)
            (cond ((same? (car rest) unwanted) (set-cdr! kept (cdr rest)) (loop kept (cdr rest)))
                  (else (loop rest (cdr rest))))
            (cdr front)))))

    (define (remq! unwanted items) (unlink-all! 'remq! eq? unwanted items))
    (define (remv! unwanted items) (unlink-all! 'remv! eqv? unwanted items))
    (define (remove! unwanted items) (unlink-all! 'remove! equal? unwanted items))

    ;; `rebuild` is given a pair, and its new car and cdr.
    (define (substitute rebuild same? new old tree)
      (let walk ((tree tree))
        (cond ((same? tree old) new)
              ((pair? tree) (rebuild tree (walk (car tree)) (walk (cdr tree))))
              (else tree))))

    (define (shared pair head tail)
      (if (and (eq? head (car pair)) (eq? tail (cdr pair))) pair (cons head tail)))

    (define (changed pair head tail)
      (set-car! pair head)
      (set-cdr! pair tail)
      pair)

    (define (subst new old tree) (substitute shared equal? new old tree))
    (define (substq new old tree) (substitute shared eq? new old tree))
    (define (substv new old tree) (substitute shared eqv? new old tree))
    (define (subst! new old tree) (substitute changed equal? new old tree))
    (define (substq! new old tree) (substitute changed eq? new old tree))
    (define (substv! new old tree) (substitute changed eqv? new old tree))

    ;; R7RS's takes the destination first, and an end in place of a count.
    (define (string-copy! from start to at count)
      (check-count 'string-copy! count)
      (copy-into! to at from start (+ start count)))

    (define (substring-fill! text start end char) (string-fill! text char start end))
    (define (char- left right) (- (char->integer left) (char->integer right)))))
