;;; Characters, strings and symbols: what is small, variadic or higher-order.
;;; The rest are services, in common/values/services/.

(define-library (schist text)
  (import (schist core) (schist lists) (schist control))
  (export boolean=? symbol=?
          char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
          digit-value char-upcase char-downcase char-foldcase
          char-ci=? char-ci<? char-ci<=? char-ci>? char-ci>=?
          string=? string<? string<=? string>? string>=?
          string-ci=? string-ci<? string-ci<=? string-ci>? string-ci>=?
          string string-append string-map string-for-each)
  (begin

    ;;; Comparisons

    ;; Goes on after a false answer, so that every argument has its type checked.
    (define (chain holds? first others)
      (let loop ((left first) (others others) (answer #t))
        (if (null? others)
            answer
            (loop (car others) (cdr others) (and (holds? left (car others)) answer)))))

    ;; Defines a comparison of any number of arguments from the test for two.
    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name a b) test)
         (define name
           (case-lambda
             ((a b) test)
             ((a . others)
              (let ((holds? (lambda (a b) test)))
                (holds? a a)
                (chain holds? a others))))))))

    (define-comparison (boolean=? a b)
      (if (and (boolean? a) (boolean? b))
          (eq? a b)
          (raise-assertion "boolean=?: expected a boolean, but got" (list (if (boolean? a) b a)))))

    (define-comparison (symbol=? a b)
      (if (and (symbol? a) (symbol? b))
          (eq? a b)
          (raise-assertion "symbol=?: expected a symbol, but got" (list (if (symbol? a) b a)))))

    (define-comparison (char-ci=? a b) (char=? (char-foldcase a) (char-foldcase b)))
    (define-comparison (char-ci<? a b) (char<? (char-foldcase a) (char-foldcase b)))
    (define-comparison (char-ci<=? a b) (char<=? (char-foldcase a) (char-foldcase b)))
    (define-comparison (char-ci>? a b) (char>? (char-foldcase a) (char-foldcase b)))
    (define-comparison (char-ci>=? a b) (char>=? (char-foldcase a) (char-foldcase b)))

    (define-comparison (string=? a b) (%string=? a b))
    (define-comparison (string<? a b) (< (%string-compare a b) 0))
    (define-comparison (string<=? a b) (<= (%string-compare a b) 0))
    (define-comparison (string>? a b) (> (%string-compare a b) 0))
    (define-comparison (string>=? a b) (>= (%string-compare a b) 0))

    (define-comparison (string-ci=? a b) (= (%string-ci-compare a b) 0))
    (define-comparison (string-ci<? a b) (< (%string-ci-compare a b) 0))
    (define-comparison (string-ci<=? a b) (<= (%string-ci-compare a b) 0))
    (define-comparison (string-ci>? a b) (> (%string-ci-compare a b) 0))
    (define-comparison (string-ci>=? a b) (>= (%string-ci-compare a b) 0))

    ;;; Characters

    ;; ASCII is answered in line. A service takes the rest, and rejects what is not a character.
    (define-syntax ascii?
      (syntax-rules ()
        ((_ c) (and (char? c) (char<=? c #\delete)))))

    (define-syntax between?
      (syntax-rules ()
        ((_ low c high) (and (char<=? low c) (char<=? c high)))))

    (define-syntax shift
      (syntax-rules ()
        ((_ c from to)
         (integer->char (+ (char->integer c) (- (char->integer to) (char->integer from)))))))

    (define (char-alphabetic? c)
      (if (ascii? c)
          (or (between? #\a c #\z) (between? #\A c #\Z))
          (%char-alphabetic? c)))

    (define (char-numeric? c)
      (if (ascii? c)
          (between? #\0 c #\9)
          (fixnum? (%digit-value c))))

    (define (char-whitespace? c)
      (if (ascii? c)
          (or (char=? c #\space) (between? #\tab c #\return))
          (%char-whitespace? c)))

    (define (char-upper-case? c)
      (if (ascii? c)
          (between? #\A c #\Z)
          (%char-upper-case? c)))

    (define (char-lower-case? c)
      (if (ascii? c)
          (between? #\a c #\z)
          (%char-lower-case? c)))

    (define (digit-value c)
      (if (ascii? c)
          (and (between? #\0 c #\9) (- (char->integer c) (char->integer #\0)))
          (%digit-value c)))

    (define (char-upcase c)
      (if (ascii? c)
          (if (between? #\a c #\z) (shift c #\a #\A) c)
          (%char-upcase c)))

    (define (char-downcase c)
      (if (ascii? c)
          (if (between? #\A c #\Z) (shift c #\A #\a) c)
          (%char-downcase c)))

    (define (char-foldcase c)
      (if (ascii? c)
          (char-downcase c)
          (%char-foldcase c)))

    ;;; Strings

    (define string
      (case-lambda
        ((c) (make-string 1 c))
        (chars (list->string chars))))

    (define string-append
      (case-lambda
        ((a b) (%string-append a b))
        ((a b c) (%string-append a b c))
        ((a b c d) (%string-append a b c d))
        (strings (%%string-append strings))))

    (define (as-lists strings)
      (map (lambda (s) (string->list s)) strings))

    ;; A continuation may return into the map twice, so the result is made only at the end.
    (define string-map
      (case-lambda
        ((proc s)
         (list->string (map proc (string->list s))))
        ((proc s . others)
         (list->string (map-lists 'string-map proc (as-lists (cons s others)))))))

    (define string-for-each
      (case-lambda
        ((proc s)
         (let ((end (string-length s)))
           (do ((i 0 (+ i 1)))
               ((>= i end))
             (proc (string-ref s i)))))
        ((proc s . others)
         (for-each-lists 'string-for-each proc (as-lists (cons s others))))))))
