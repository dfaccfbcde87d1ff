;;; SRFI 1: lists. The higher-order half is in `(schist list-folds)` and `(schist list-searches)`,
;;; and those of its procedures that reuse their argument's pairs are in `(schist list-updates)`.

(define-library (srfi 1)
  (import (scheme base)
          (scheme case-lambda)
          (scheme cxr)
          (only (schist core) fixnum? raise-expected)
          (only (schist lists) check-count not-a-list list-start if-pair map-lists)
          (schist list-folds)
          (schist list-searches)
          (schist list-updates))
  (export cons list xcons cons* make-list list-tabulate list-copy circular-list iota
          pair? null? proper-list? circular-list? dotted-list? not-pair? null-list? list=
          car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
          caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
          cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr set-car! set-cdr!
          list-ref first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take take! drop take-right drop-right drop-right! split-at split-at! last last-pair
          length length+ append append! concatenate concatenate! reverse append-reverse
          zip unzip1 unzip2 unzip3 unzip4 unzip5 count
          fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          map map! for-each append-map filter-map pair-for-each filter remove partition
          member memq memv find find-tail any every list-index take-while drop-while span break
          delete delete-duplicates assoc assq assv alist-cons alist-copy alist-delete
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection
          map-in-order reverse! append-reverse! append-map! filter! remove! partition!
          take-while! span! break! delete! delete-duplicates! alist-delete!
          lset-union! lset-intersection! lset-difference! lset-xor! lset-diff+intersection!)
  (begin
    ;;; Constructors

    (define (xcons rest item) (cons item rest))

    (define cons*
      (case-lambda
        ((a b) (cons a b))
        ((a b c) (cons a (cons b c)))
        ((item . rest)
         (let loop ((item item) (rest rest))
           (if (null? rest) item (cons item (loop (car rest) (cdr rest))))))))

    (define (list-tabulate count item)
      (check-count 'list-tabulate count)
      (let loop ((i 0))
        (if (< i count) (cons (item i) (loop (+ i 1))) '())))

    (define (circular-list item . rest)
      (let ((items (cons item rest)))
        (set-cdr! (last-pair items) items)
        items))

    ;; Multiplying, where adding would do, keeps an inexact step's rounding errors from piling up.
    (define iota
      (case-lambda
        ((count) (iota count 0 1))
        ((count start) (iota count start 1))
        ((count start step)
         (check-count 'iota count)
         (do ((i (- count 1) (- i 1))
              (items '() (cons (+ start (* i step)) items)))
             ((< i 0) items)))))

    ;;; Predicates

    ;; What follows the last pair, or a pair if there is no last one.
    (define (end-of object)
      (let loop ((fast object) (slow object))
        (cond ((not (pair? fast)) fast)
              ((or (not (pair? (cdr fast))) (eq? (cdr fast) slow)) (cdr fast))
              (else (loop (cddr fast) (cdr slow))))))

    (define (proper-list? object) (list? object))
    (define (circular-list? object) (pair? (end-of object)))

    (define (dotted-list? object)
      (let ((end (end-of object)))
        (not (or (null? end) (pair? end)))))

    (define (not-pair? object) (not (pair? object)))
    (define (null-list? items) (null? (list-start 'null-list? items)))

    (define (list= same? . lists)
      (define (both-same? left right)
        (and (= (length left) (length right)) (every same? left right) #t))
      (neighbours-all? both-same? lists))

    ;;; Selectors

    (define (item-at who items index)
      (let loop ((rest items) (left index))
        (cond ((not (pair? rest)) (too-short who (+ index 1) items))
              ((eq? left 0) (car rest))
              (else (loop (cdr rest) (- left 1))))))

    (define (too-short who count items)
      (let ((phrase (string-append "a list of length " (number->string count) " or more")))
        (raise-expected who phrase items)))

    (define (first items) (item-at 'first items 0))
    (define (second items) (item-at 'second items 1))
    (define (third items) (item-at 'third items 2))
    (define (fourth items) (item-at 'fourth items 3))
    (define (fifth items) (item-at 'fifth items 4))
    (define (sixth items) (item-at 'sixth items 5))
    (define (seventh items) (item-at 'seventh items 6))
    (define (eighth items) (item-at 'eighth items 7))
    (define (ninth items) (item-at 'ninth items 8))
    (define (tenth items) (item-at 'tenth items 9))

    (define (car+cdr pair) (values (car pair) (cdr pair)))

    (define (front who items count)
      (check-count who count)
      (let loop ((rest items) (left count))
        (cond ((eq? left 0) '())
              ((pair? rest) (cons (car rest) (loop (cdr rest) (- left 1))))
              (else (too-short who count items)))))

    (define (back who items count)
      (check-count who count)
      (let loop ((rest items) (left count))
        (cond ((eq? left 0) rest)
              ((pair? rest) (loop (cdr rest) (- left 1)))
              (else (too-short who count items)))))

    (define (take items count) (front 'take items count))
    (define (drop items count) (back 'drop items count))

    (define (split-at items count)
      (let ((rest (back 'split-at items count)))
        (values (front 'split-at items count) rest)))

    (define (split-at! items count)
      (let ((rest (back 'split-at! items count)))
        (values (take! items count) rest)))

    (define (take! items count)
      (back 'take! items count)
      (cond ((eq? count 0) '())
            (else (set-cdr! (drop items (- count 1)) '()) items)))

    ;; How many pairs come before the last `count`.
    (define (pairs-before who items count)
      (do ((rest (back who items count) (cdr rest))
           (total 0 (+ total 1)))
          ((not (pair? rest)) total)))

    (define (take-right items count) (drop items (pairs-before 'take-right items count)))
    (define (drop-right items count) (take items (pairs-before 'drop-right items count)))
    (define (drop-right! items count) (take! items (pairs-before 'drop-right! items count)))

    (define (final-pair who items)
      (unless (pair? items) (raise-expected who "a non-empty list" items))
      (do ((rest items (cdr rest)))
          ((not (pair? (cdr rest))) rest)))

    (define (last-pair items) (final-pair 'last-pair items))
    (define (last items) (car (final-pair 'last items)))

    ;;; Whole lists

    (define (length+ items)
      (let ((end (end-of items)))
        (cond ((null? end) (length items))
              ((pair? end) #f)
              (else (not-a-list 'length+ items)))))

    (define-syntax join-all
      (syntax-rules ()
        ((_ who join lists)
         (let loop ((rest (list-start 'who lists)))
           (if-pair ('who rest)
             (if (null? (cdr rest)) (car rest) (join (car rest) (loop (cdr rest))))
             '())))))

    (define append!
      (case-lambda
        ((items rest)
         (cond ((null? items) rest)
               (else (set-cdr! (final-pair 'append! items) rest) items)))
        (lists (join-all append! append! lists))))

    (define (concatenate lists) (join-all concatenate append lists))
    (define (concatenate! lists) (join-all concatenate! append! lists))

    (define (append-reverse reversed tail)
      (let loop ((rest (list-start 'append-reverse reversed)) (items tail))
        (if-pair ('append-reverse rest) (loop (cdr rest) (cons (car rest) items)) items)))

    (define zip
      (case-lambda
        ((lefts rights) (map (lambda (left right) (list left right)) lefts rights))
        ((items . others) (map-lists 'zip list (cons items others)))))

    (define (column rows index)
      (map (lambda (row) (item-at 'unzip row index)) rows))

    (define (unzip1 rows) (column rows 0))
    (define (unzip2 rows) (values (column rows 0) (column rows 1)))
    (define (unzip3 rows) (values (column rows 0) (column rows 1) (column rows 2)))

    (define (unzip4 rows)
      (values (column rows 0) (column rows 1) (column rows 2) (column rows 3)))

    (define (unzip5 rows)
      (values (column rows 0) (column rows 1) (column rows 2) (column rows 3) (column rows 4)))

    (define (reverse! items) (reverse-onto! 'reverse! items '()))
    (define (append-reverse! reversed tail) (reverse-onto! 'append-reverse! reversed tail))

    ;; The list is checked first, so that an error leaves it whole.
    (define (reverse-onto! who items tail)
      (unless (list? items) (not-a-list who items))
      (let loop ((rest items) (result tail))
        (if (null? rest)
            result
            (let ((next (cdr rest)))
              (set-cdr! rest result)
              (loop next rest)))))

    (define map-in-order
      (case-lambda
        ((procedure items) (map procedure items))
        ((procedure lefts rights) (map procedure lefts rights))
        ((procedure first . others) (map-lists 'map-in-order procedure (cons first others)))))

    (define append-map!
      (case-lambda
        ((procedure items) (concatenate! (map procedure items)))
        ((procedure first . others)
         (concatenate! (map-lists 'append-map! procedure (cons first others))))))))
