;;; The text that `format` makes of integers and characters, and how it pads text and sets its case.

(define-library (schist format fields)
  (import (scheme base) (scheme char) (schist format styles))
  (export pad-left padded justified recased integer-field cardinal ordinal roman char-field)
  (begin

    ;;; Padding

    (define (pad-left text width fill)
      (string-append (make-string (max 0 (- width (string-length text))) fill) text))

    ;; The padding that is `least` long, or longer by some `step`s, and takes `size` to `width`.
    (define (padding-size size width step least)
      (+ least (* step (quotient (+ (max 0 (- width size least)) step -1) step))))

    (define (padded text left? width step least fill)
      (let ((padding (make-string (padding-size (string-length text) width step least) fill)))
        (if left? (string-append padding text) (string-append text padding))))

    ;; Spreads the padding between `texts`, or puts it before the only one. What cannot be shared
    ;; equally goes to gaps that are evenly spaced from the first.
    (define (justified texts width step least fill)
      (let* ((size (apply + (map string-length texts)))
             (gaps (- (length texts) 1))
             (least (* least gaps))
             (padding (if (<= (+ size least) width)
                          (- width size)
                          (+ least (modulo (- width size least) step)))))
        (if (eq? gaps 0)
            (pad-left (car texts) (+ size padding) fill)
            (let-values (((each spare) (truncate/ padding gaps)))
              (define (gap-size index)
                (let ((stride (quotient gaps (max spare 1))))
                  (if (and (zero? (remainder index stride)) (< (quotient index stride) spare))
                      (+ each 1)
                      each)))
              (do ((rest (cdr texts) (cdr rest))
                   (index 0 (+ index 1))
                   (parts (list (car texts))
                          (cons (car rest) (cons (make-string (gap-size index) fill) parts))))
                  ((null? rest) (apply string-append (reverse parts))))))))

    ;;; Case

    ;; Lower case, but for the first letter of each word, the first of all, or with both, every one.
    (define (recased text words? first?)
      (define (in-word? char) (or (char-alphabetic? char) (char-numeric? char)))
      (define (upper? i)
        (cond ((eq? i 0) (or words? first?))
              (first? words?)
              (else (and words? (not (in-word? (string-ref text (- i 1))))))))
      (do ((result (make-string (string-length text)))
           (i 0 (+ i 1)))
          ((eq? i (string-length text)) result)
        (string-set! result i ((if (upper? i) char-upcase char-downcase) (string-ref text i)))))

    ;;; Integers

    (define (grouped digits separator size)
      (do ((end (string-length digits) (- end size))
           (groups '() (cons (string separator) (cons (substring digits (- end size) end) groups))))
          ((<= end size) (apply string-append (substring digits 0 end) groups))))

    (define (integer-field style object commas? plus? radix width fill separator group-size)
      (define (digits-of object)
        (let ((digits (printed (lambda (object port) (display-in-radix style object radix port))
                               object)))
          (if (and (chez? style) (exact-integer? object)) (recased digits #t #t) digits)))
      (pad-left (if (exact-integer? object)
                    (let ((digits (digits-of (abs object))))
                      (string-append (cond ((< object 0) "-") (plus? "+") (else ""))
                                     (if commas? (grouped digits separator group-size) digits)))
                    (digits-of object))
                width fill))

    ;; Each number has two names: for counting, and for order.
    (define small-names
      '#(("zero" . "zeroth") ("one" . "first") ("two" . "second") ("three" . "third")
         ("four" . "fourth") ("five" . "fifth") ("six" . "sixth") ("seven" . "seventh")
         ("eight" . "eighth") ("nine" . "ninth") ("ten" . "tenth") ("eleven" . "eleventh")
         ("twelve" . "twelfth") ("thirteen" . "thirteenth") ("fourteen" . "fourteenth")
         ("fifteen" . "fifteenth") ("sixteen" . "sixteenth") ("seventeen" . "seventeenth")
         ("eighteen" . "eighteenth") ("nineteen" . "nineteenth")))

    (define tens-stems '#("twent" "thirt" "fort" "fift" "sixt" "sevent" "eight" "ninet"))

    (define (in-words number order?)
      ;; `head` names the multiples of `unit`, and `ending` is added if it is the last word.
      (define (compound head unit joint ending)
        (let ((rest (remainder number unit)))
          (if (eq? rest 0)
              (string-append head ending)
              (string-append head joint (in-words rest order?)))))
      (define (counting unit name)
        (compound (string-append (in-words (quotient number unit) #f) name) unit " "
                  (if order? "th" "")))
      (cond ((< number 0) (string-append "minus " (in-words (- number) order?)))
            ((< number 20) ((if order? cdr car) (vector-ref small-names number)))
            ((< number 100)
             (compound (vector-ref tens-stems (- (quotient number 10) 2)) 10 "y-"
                       (if order? "ieth" "y")))
            ((or (< number 1000) (<= 1100 number 1999)) (counting 100 " hundred"))
            ((< number 1000000) (counting 1000 " thousand"))
            (else (counting 1000000 " million"))))

    ;; Beyond millions, the names depend on the country.
    (define (has-name? number) (< (abs number) 1000000000))

    (define (cardinal number)
      (if (has-name? number)
          (in-words number #f)
          (string-append (if (< number 0) "-" "") (grouped (number->string (abs number)) #\, 3))))

    (define (ordinal number)
      (if (has-name? number)
          (in-words number #t)
          (let ((last-words (in-words (remainder (abs number) 100) #t)))
            (string-append (cardinal number)
                           (string-copy last-words (- (string-length last-words) 2))))))

    (define numerals
      '((1000 . "M") (900 . "CM") (500 . "D") (400 . "CD") (100 . "C") (90 . "XC") (50 . "L")
        (40 . "XL") (10 . "X") (9 . "IX") (5 . "V") (4 . "IV") (1 . "I")))

    ;; The old way never subtracts, so that four is IIII.
    (define (roman number old?)
      (if (< 0 number (if old? 5000 4000))
          (let loop ((number number) (rest numerals))
            (cond ((eq? number 0) "")
                  ((or (< number (caar rest)) (and old? (> (string-length (cdar rest)) 1)))
                   (loop number (cdr rest)))
                  (else (string-append (cdar rest) (loop (- number (caar rest)) rest)))))
          (number->string number)))

    ;;; Characters

    (define (char-name style char)
      (if (style-char-namer style)
          (let ((name ((style-char-namer style) char))) (and name (symbol->string name)))
          (let ((name (string-copy (printed (style-writer style) char) 2)))
            (and (> (string-length name) 1) (not (eq? (string-ref name 0) #\x)) name))))

    ;; A character as a person would see it: `<space>`, `^A` or itself.
    (define (char-field style char)
      (cond ((char-name style char) => (lambda (name) (string-append "<" name ">")))
            ((char<? char #\space) (string #\^ (integer->char (+ (char->integer char) 64))))
            (else (string char))))))
