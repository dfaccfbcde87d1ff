;;; SRFI 14: character sets. `(schist char-sets)` says how they are stored.
;;;
;;; Every walk is in order of code point.

(define-library (srfi 14)
  (import (scheme base)
          (only (schist core) raise-expected equal-hash)
          (schist optionals)
          (schist char-sets))
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-unfold! char-set-for-each char-set-map
          char-set-copy char-set list->char-set list->char-set! string->char-set string->char-set!
          char-set-filter char-set-filter! ucs-range->char-set ucs-range->char-set! ->char-set
          char-set->list char-set->string char-set-size char-set-count char-set-contains?
          char-set-every char-set-any
          char-set-adjoin char-set-adjoin! char-set-delete char-set-delete!
          char-set-complement char-set-complement! char-set-union char-set-union!
          char-set-intersection char-set-intersection! char-set-difference char-set-difference!
          char-set-xor char-set-xor! char-set-diff+intersection char-set-diff+intersection!
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
          char-set:digit char-set:letter+digit char-set:graphic char-set:printing
          char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
          char-set:hex-digit char-set:blank char-set:ascii char-set:empty char-set:full)
  (begin

    ;;; Comparison

    (define (bounds-of-each who sets)
      (if (null? sets)
          '()
          (cons (bounds-of who (car sets)) (bounds-of-each who (cdr sets)))))

    (define (chain holds? items)
      (or (null? items)
          (null? (cdr items))
          (and (holds? (car items) (cadr items)) (chain holds? (cdr items)))))

    (define (char-set= . sets)
      (chain equal? (bounds-of-each 'char-set= sets)))

    (define (char-set<= . sets)
      (chain (lambda (a b) (= (vector-length (subtract a b)) 0))
             (bounds-of-each 'char-set<= sets)))

    (define-optional (char-set-hash cs) ((bound 0))
      (within-bound 'char-set-hash (equal-hash (bounds-of 'char-set-hash cs)) bound))

    ;;; Cursors

    ;; A cursor is the member that it points at, or #f at the end.
    (define (first-from code bounds)
      (let ((i (rank bounds code)))
        (cond ((odd? i) (integer->char code))
              ((< i (vector-length bounds)) (integer->char (vector-ref bounds i)))
              (else #f))))

    (define (char-set-cursor cs)
      (first-from 0 (bounds-of 'char-set-cursor cs)))

    (define (char-set-ref cs cursor)
      (if (and (char? cursor) (char-set-contains? cs cursor))
          cursor
          (raise-expected 'char-set-ref "a cursor at a member of the set" cursor)))

    (define (char-set-cursor-next cs cursor)
      (first-from (+ (char->integer (char-set-ref cs cursor)) 1)
                  (bounds-of 'char-set-cursor-next cs)))

    (define (end-of-char-set? cursor)
      (not cursor))

    ;;; Walks

    (define (char-set-fold kons knil cs)
      (check-procedure 'char-set-fold kons)
      (fold-bounds kons knil (bounds-of 'char-set-fold cs)))

    (define (char-set-for-each proc cs)
      (check-procedure 'char-set-for-each proc)
      (char-set-fold (lambda (c nothing) (proc c) nothing) (if #f #f) cs))

    (define (char-set-map proc cs)
      (check-procedure 'char-set-map proc)
      (list->char-set (char-set-fold (lambda (c chars) (cons (proc c) chars)) '() cs)))

    (define (char-set-count pred cs)
      (check-procedure 'char-set-count pred)
      (char-set-fold (lambda (c count) (if (pred c) (+ count 1) count)) 0 cs))

    (define (char-set-every pred cs)
      (check-procedure 'char-set-every pred)
      (let loop ((c (char-set-cursor cs)))
        (or (not c)
            (let ((next (char-set-cursor-next cs c)))
              (if next (and (pred c) (loop next)) (pred c))))))

    (define (char-set-any pred cs)
      (check-procedure 'char-set-any pred)
      (let loop ((c (char-set-cursor cs)))
        (and c
             (let ((next (char-set-cursor-next cs c)))
               (if next (or (pred c) (loop next)) (pred c))))))

    (define (char-set-size cs)
      (let ((bounds (bounds-of 'char-set-size cs)))
        (do ((i 0 (+ i 2))
             (size 0 (+ size (- (vector-ref bounds (+ i 1)) (vector-ref bounds i)))))
            ((= i (vector-length bounds)) size))))

    (define (char-set->list cs)
      (reverse (char-set-fold cons '() cs)))

    (define (char-set->string cs)
      (let ((s (make-string (char-set-size cs))))
        (char-set-fold (lambda (c i) (string-set! s i c) (+ i 1)) 0 cs)
        s))

    ;;; Construction

    ;; Combines `(item 0)` to `(item (- count 1))` by halves, which takes n log n steps where a
    ;; fold would take n squared.
    (define (combine-all operation identity item count)
      (let halve ((start 0) (end count))
        (case (- end start)
          ((0) identity)
          ((1) (item start))
          (else (let ((middle (quotient (+ start end) 2)))
                  (operation (halve start middle) (halve middle end)))))))

    (define (string->bounds who s)
      (define (singleton i)
        (let ((code (char->integer (string-ref s i))))
          (vector code (+ code 1))))
      (combine-all unite '#() singleton (length-of who s)))

    (define (list->bounds who chars)
      (string->bounds who (list->string chars)))

    (define (add-to who base bounds)
      (bounds->char-set (unite (bounds-of who base) bounds)))

    (define (char-set . chars)
      (list->char-set chars))

    (define (char-set-copy cs)
      (bounds->char-set (bounds-of 'char-set-copy cs)))

    (define-optional (list->char-set chars) ((base char-set:empty))
      (add-to 'list->char-set base (list->bounds 'list->char-set chars)))

    (define-optional (string->char-set s) ((base char-set:empty))
      (add-to 'string->char-set base (string->bounds 'string->char-set s)))

    (define-optional (char-set-unfold stop? mapper successor seed) ((base char-set:empty))
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (list->char-set chars base)
            (let ((c (mapper seed)))
              (loop (successor seed) (cons c chars))))))

    (define-optional (char-set-filter pred cs) ((base char-set:empty))
      (check-procedure 'char-set-filter pred)
      (add-to 'char-set-filter base (filter-bounds pred (bounds-of 'char-set-filter cs))))

    (define-optional (ucs-range->char-set lower upper) ((error? #f) (base char-set:empty))
      (unless (and (exact-integer? lower) (exact-integer? upper) (<= 0 lower upper))
        (raise-expected 'ucs-range->char-set "two code points in order" (list lower upper)))
      (when (and error? (< lower upper)
                 (or (> upper #x110000) (and (< lower #xE000) (> upper #xD800))))
        (raise-expected 'ucs-range->char-set "a range that holds only characters"
                        (list lower upper)))
      (let ((upper (min upper #x110000)))
        (add-to 'ucs-range->char-set
                base
                (if (< lower upper) (intersect (vector lower upper) all-bounds) '#()))))

    (define (->char-set x)
      (cond ((char-set? x) x)
            ((string? x) (string->char-set x))
            ((char? x) (char-set x))
            (else (raise-expected '->char-set "a string, a character or a character set" x))))

    ;;; Algebra

    (define (combine-sets who operation identity sets)
      (let ((all (list->vector (bounds-of-each who sets))))
        (combine-all operation identity (lambda (i) (vector-ref all i)) (vector-length all))))

    (define (remove-from who cs bounds)
      (bounds->char-set (subtract (bounds-of who cs) bounds)))

    (define (char-set-adjoin cs . chars)
      (list->char-set chars cs))

    (define (char-set-delete cs . chars)
      (remove-from 'char-set-delete cs (list->bounds 'char-set-delete chars)))

    (define (char-set-complement cs)
      (bounds->char-set (subtract all-bounds (bounds-of 'char-set-complement cs))))

    (define (char-set-union . sets)
      (bounds->char-set (combine-sets 'char-set-union unite '#() sets)))

    (define (char-set-intersection . sets)
      (bounds->char-set (combine-sets 'char-set-intersection intersect all-bounds sets)))

    (define (char-set-xor . sets)
      (bounds->char-set (combine-sets 'char-set-xor exclude '#() sets)))

    (define (char-set-difference cs . others)
      (remove-from 'char-set-difference cs (combine-sets 'char-set-difference unite '#() others)))

    (define (char-set-diff+intersection cs . others)
      (let ((bounds (bounds-of 'char-set-diff+intersection cs))
            (union (combine-sets 'char-set-diff+intersection unite '#() others)))
        (values (bounds->char-set (subtract bounds union))
                (bounds->char-set (intersect bounds union)))))

    ;;; Updating

    (define (char-set-unfold! stop? mapper successor seed base)
      (become! base (char-set-unfold stop? mapper successor seed base)))

    (define (ucs-range->char-set! lower upper error? base)
      (become! base (ucs-range->char-set lower upper error? base)))

    (define (list->char-set! chars base) (become! base (list->char-set chars base)))
    (define (string->char-set! s base) (become! base (string->char-set s base)))
    (define (char-set-filter! pred cs base) (become! base (char-set-filter pred cs base)))
    (define (char-set-adjoin! cs . chars) (list->char-set! chars cs))
    (define (char-set-delete! cs . chars) (char-set-difference! cs (list->char-set chars)))
    (define (char-set-complement! cs) (become! cs (char-set-complement cs)))
    (define (char-set-difference! cs . others) (become! cs (apply char-set-difference cs others)))

    (define (update-first! operation sets)
      (let ((result (apply operation sets)))
        (if (null? sets) result (become! (car sets) result))))

    (define (char-set-union! . sets) (update-first! char-set-union sets))
    (define (char-set-intersection! . sets) (update-first! char-set-intersection sets))
    (define (char-set-xor! . sets) (update-first! char-set-xor sets))

    (define (char-set-diff+intersection! cs . others)
      (let-values (((difference intersection) (apply char-set-diff+intersection cs others)))
        (values (become! cs difference)
                (if (or (null? others) (eq? (car others) cs))
                    intersection
                    (become! (car others) intersection)))))))
