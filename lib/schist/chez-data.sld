;;; What Chez Scheme has for lists, vectors, strings and characters beyond R6RS.

(define-library (schist chez-data)
  (import (rename (except (scheme base) bytevector list-copy make-list vector-copy)
                  (string-copy! copy-into!))
          (prefix (only (scheme base) list-copy make-list vector-copy) r7rs:)
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected void)
          (only (schist lists) check-count list-start if-pair not-a-list)
          (only (schist optionals) define-optional check-procedure)
          (prefix (only (srfi 1) iota) srfi:)
          (only (srfi 132) list-merge list-sort list-sort!))
  (export iota enumerate make-list list-copy remq! remv! remove! sort sort! merge
          (rename merge merge!) subst substq substv subst! substq! substv!
          vector-copy bytevector string-copy! substring-fill! char-)
  (begin

    ;;; Lists

    (define (iota count) (srfi:iota count))
    (define (enumerate items) (iota (length items)))
    (define-optional (make-list count) ((item (void))) (r7rs:make-list count item))

    (define (checked-list who items) (if (list? items) items (not-a-list who items)))
    (define (list-copy items) (r7rs:list-copy (checked-list 'list-copy items)))

    (define (sort less? items)
      (check-procedure 'sort less?)
      (list-sort less? (checked-list 'sort items)))

    (define (sort! less? items)
      (check-procedure 'sort! less?)
      (list-sort! less? (checked-list 'sort! items)))

    (define (merge less? lefts rights)
      (check-procedure 'merge less?)
      (list-merge less? (checked-list 'merge lefts) (checked-list 'merge rights)))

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

    ;;; Vectors and strings

    ;; R7RS's takes an end in place of a count.
    (define vector-copy
      (case-lambda
        ((vector) (r7rs:vector-copy vector))
        ((vector start count)
         (check-count 'vector-copy count)
         (r7rs:vector-copy vector start (+ start count)))))

    ;; A byte may be signed.
    (define (bytevector . bytes)
      (do ((result (make-bytevector (length bytes)))
           (bytes bytes (cdr bytes))
           (index 0 (+ index 1)))
          ((null? bytes) result)
        (unless (and (fixnum? (car bytes)) (<= -128 (car bytes) 255))
          (raise-expected 'bytevector "a byte, from -128 to 255" (car bytes)))
        (bytevector-u8-set! result index (modulo (car bytes) 256))))

    ;; R7RS's takes the destination first, and an end in place of a count.
    (define (string-copy! from start to at count)
      (check-count 'string-copy! count)
      (copy-into! to at from start (+ start count)))

    (define (substring-fill! text start end char) (string-fill! text char start end))
    (define (char- left right) (- (char->integer left) (char->integer right)))))
