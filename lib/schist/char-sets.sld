;;; How a character set is stored, and the standard sets.
;;;
;;; A set's *bounds* are a strictly rising vector of code points: the first of each run of members,
;;; and the one after its last. So a character is a member if an odd number of bounds are at or
;;; below it, and equal sets have equal bounds. No run holds a surrogate, and no bounds are changed.
;;;
;;; A standard set that has a predicate answers for its members with that, and works out its bounds
;;; only when something else is asked of it.

(define-library (schist char-sets)
  (import (scheme base)
          (scheme char)
          (only (schist core) raise-expected)
          (schist char-categories))
  (export char-set? char-set-contains? bounds->char-set bounds-of all-bounds become!
          rank fold-bounds filter-bounds unite intersect subtract exclude
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
          char-set:digit char-set:letter+digit char-set:graphic char-set:printing
          char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
          char-set:hex-digit char-set:blank char-set:ascii char-set:empty char-set:full)
  (begin

    ;;; Bounds

    (define all-bounds '#(0 #xD800 #xE000 #x110000))

    ;; How many bounds are at or below `code`, given that no more than `most` are.
    (define (rank-within bounds code most)
      (let search ((low 0) (high most))
        (if (< low high)
            (let ((middle (quotient (+ low high) 2)))
              (if (<= (vector-ref bounds middle) code)
                  (search (+ middle 1) high)
                  (search low middle)))
            low)))

    (define (rank bounds code)
      (rank-within bounds code (vector-length bounds)))

    (define (within? bounds c)
      (odd? (rank bounds (char->integer c))))

    (define (fold-bounds kons knil bounds)
      (let runs ((i 0) (state knil))
        (if (= i (vector-length bounds))
            state
            (let ((end (vector-ref bounds (+ i 1))))
              (let run ((code (vector-ref bounds i)) (state state))
                (if (< code end)
                    (run (+ code 1) (kons (integer->char code) state))
                    (runs (+ i 2) state)))))))

    (define (filter-bounds keep? bounds)
      (define (consider c found)
        (let ((code (char->integer c)))
          (cond ((not (keep? c)) found)
                ((and (pair? found) (= (car found) code)) (cons (+ code 1) (cdr found)))
                (else (cons (+ code 1) (cons code found))))))
      (list->vector (reverse (fold-bounds consider '() bounds))))

    ;; Passes the bounds of both sets in order, and keeps those at which the answer of `keep?`
    ;; changes. It is asked whether the code points from there on are in `a`, and in `b`.
    (define (combine keep? a b)
      (define beyond #x110001)
      (define (bound bounds i)
        (if (< i (vector-length bounds)) (vector-ref bounds i) beyond))
      (let ((result (make-vector (+ (vector-length a) (vector-length b)))))
        (let sweep ((i 0) (j 0) (size 0))
          (let* ((x (bound a i)) (y (bound b j)) (code (if (< x y) x y)))
            (if (= code beyond)
                (vector-copy result 0 size)
                (let ((i (if (= x code) (+ i 1) i))
                      (j (if (= y code) (+ j 1) j)))
                  (cond ((eq? (keep? (odd? i) (odd? j)) (odd? size)) (sweep i j size))
                        (else (vector-set! result size code)
                              (sweep i j (+ size 1))))))))))

    (define (unite a b) (combine (lambda (in-a in-b) (or in-a in-b)) a b))
    (define (intersect a b) (combine (lambda (in-a in-b) (and in-a in-b)) a b))
    (define (subtract a b) (combine (lambda (in-a in-b) (and in-a (not in-b))) a b))
    (define (exclude a b) (combine (lambda (in-a in-b) (not (eq? in-a in-b))) a b))

    ;;; Sets

    ;; `test` is the predicate, or else the number of bounds within ASCII, which are all that most
    ;; searches need. `bounds` is a thunk until they are known.
    (define-record-type char-set
      (make-char-set standard? test bounds)
      char-set?
      (standard? standard?)
      (test char-set-test set-char-set-test!)
      (bounds char-set-bounds set-char-set-bounds!))

    (define last-ascii 127)

    (define (bounds->char-set bounds)
      (make-char-set #f (rank bounds last-ascii) bounds))

    ;; Gives `cs`, with the members of `result`. A standard set is everyone's, and is left alone.
    (define (become! cs result)
      (cond ((standard? cs) result)
            (else (set-char-set-test! cs (char-set-test result))
                  (set-char-set-bounds! cs (char-set-bounds result))
                  cs)))

    (define (check-char-set who object)
      (unless (char-set? object) (raise-expected who "a character set" object)))

    (define (bounds-of who cs)
      (check-char-set who cs)
      (when (procedure? (char-set-bounds cs))
        (set-char-set-bounds! cs ((char-set-bounds cs))))
      (char-set-bounds cs))

    (define (char-set-contains? cs c)
      (check-char-set 'char-set-contains? cs)
      (let ((test (char-set-test cs))
            (code (char->integer c)))
        (cond ((procedure? test) (test c))
              ((<= code last-ascii) (odd? (rank-within (char-set-bounds cs) code test)))
              (else (within? (char-set-bounds cs) c)))))

    ;;; The standard sets

    ;; Unicode keeps all but ideographs in its first two planes, and those in the next two.
    (define two-planes '#(0 #xD800 #xE000 #x20000))
    (define four-planes '#(0 #xD800 #xE000 #x40000))
    (define up-to-ideographic-space '#(0 #x3001))

    (define (standard bounds) (make-char-set #t (rank bounds last-ascii) bounds))

    (define (satisfying test candidates)
      (make-char-set #t test (lambda () (filter-bounds test candidates))))

    (define (either a b)
      (make-char-set #t
                     (lambda (c) (or (char-set-contains? a c) (char-set-contains? b c)))
                     (lambda () (unite (bounds-of 'either a) (bounds-of 'either b)))))

    (define char-set:lower-case (satisfying char-lower-case? two-planes))
    (define char-set:upper-case (satisfying char-upper-case? two-planes))
    (define char-set:letter (satisfying char-alphabetic? four-planes))
    (define char-set:digit (satisfying char-numeric? two-planes))
    (define char-set:whitespace (satisfying char-whitespace? up-to-ideographic-space))
    (define char-set:letter+digit (either char-set:letter char-set:digit))

    (define char-set:title-case (standard title-case-bounds))
    (define char-set:punctuation (standard punctuation-bounds))
    (define char-set:symbol (standard symbol-bounds))
    (define char-set:iso-control (standard '#(0 #x20 #x7F #xA0)))
    (define char-set:hex-digit (standard '#(#x30 #x3A #x41 #x47 #x61 #x67)))
    (define char-set:ascii (standard '#(0 #x80)))
    (define char-set:empty (standard '#()))
    (define char-set:full (standard all-bounds))

    (define char-set:blank
      (standard '#(#x9 #xA #x20 #x21 #xA0 #xA1 #x1680 #x1681 #x2000 #x200B
                   #x202F #x2030 #x205F #x2060 #x3000 #x3001)))

    (define char-set:graphic
      (make-char-set
        #t
        (lambda (c)
          (if (char<=? c #\delete)
              (char<? #\space c #\delete)
              (or (char-alphabetic? c)
                  (within? punctuation-bounds c)
                  (within? symbol-bounds c)
                  (within? mark-bounds c)
                  (within? number-bounds c))))
        (lambda ()
          (unite (bounds-of 'char-set:graphic char-set:letter)
                 (unite (unite punctuation-bounds symbol-bounds)
                        (unite mark-bounds number-bounds))))))

    (define char-set:printing (either char-set:graphic char-set:whitespace))))
