(import (scheme base) (scheme write) (rnrs records procedural) (rnrs records inspection))

(define-syntax show
  (syntax-rules ()
    ((_ expression ...)
     (begin (begin (write (guard (e (#t (cons (error-object-message e) (error-object-irritants e))))
                            expression))
                   (newline))
            ...))))

(define (type name parent . fields)
  (make-record-type-descriptor name parent #f #f #f (list->vector fields)))
(define recipe make-record-constructor-descriptor)

(define point (type 'point #f '(mutable x) '(immutable y)))
(define spot (type 'spot point '(mutable hue)))
(define wide (type 'wide spot '(mutable a) '(mutable b) '(mutable c) '(mutable d)))
(define diagonal (recipe point #f (lambda (new) (lambda (x) (new x x)))))
(define red (recipe spot diagonal (lambda (new) (lambda (x) ((new (* x 2)) 'red)))))
(define w ((record-constructor (recipe wide #f #f)) 1 2 3 4 5 6 7))
((record-mutator wide 3) w "seven")
((record-mutator point 0) w "one")

(show w
      ((record-constructor red) 4)
      ((record-constructor (recipe wide red #f)) 1 'a 'b 'c 'd)
      ((record-constructor (recipe wide #f (lambda (new) (lambda () ((new 1 2 3) 4 5 6 7))))))
      (list ((record-accessor wide 3) w) ((record-accessor spot 0) w))
      (map (record-predicate spot) (list w ((record-constructor diagonal) 1) 5 (vector)))
      (list (eq? (record-rtd w) wide) (eq? (record-type-parent wide) spot))
      (list (record-type-field-names point) (record-field-mutable? point 1))
      ((record-constructor (recipe wide #f #f)) 1)
      ((record-accessor spot 0) 5)
      (record-accessor spot 1)
      (record-mutator point 1)
      (recipe wide diagonal #f))

(define (secret . fields) (make-record-type-descriptor 'secret #f 'uid #t #t (list->vector fields)))
(show (eq? (secret) (secret))
      (secret '(mutable x))
      (type 'heir (secret))
      (record? ((record-constructor (recipe (secret) #f #f)))))

;; The optimiser must not think that it has seen every value of an R7RS record's field.
(define-record-type row (make-row a b c d e f g) row? (a row-a) (b row-b) (c row-c) (d row-d)
  (e row-e) (f row-f) (g row-g))
(define row-type (record-rtd (make-row 1 2 3 4 5 6 7)))
(show (list (record-type-name row-type) (record-type-sealed? row-type))
      (string? (row-g ((record-constructor (recipe row-type #f #f)) 1 2 3 4 5 6 "seven"))))
