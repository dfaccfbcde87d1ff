;;; The string and symbol procedures that Chez, MIT Scheme, Guile and Racket add to the standard's.
;;; Most of Guile's are SRFI 13's, and are not here.

(define-library (schist everyday-strings)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-whitespace?)
          (only (schist core) raise-expected)
          (schist optionals)
          (only (schist string-searches) find-left find-right)
          (rename (only (srfi 13) string-contains string-pad string-prefix? string-suffix?
                        string-trim-both string-trim-right)
                  (string-trim-right trim-right)))
  (export string-head string-tail string-rindex string-reverse substring?
          string-search-forward string-search-backward string-search-all string-split
          string-pad-left string-trim string-trim-left string-trim-right symbol-append symbol<?)
  (begin
    (define (string-head text end) (substring text 0 end))
    (define (string-tail text start) (string-copy text start))

    (define-optional (string-pad-left text width) ((fill #\space)) (string-pad text width fill))

    ;; Guile's keeps what is outside the range, where SRFI 13's drops it.
    (define-optional (string-reverse text) ((text start end))
      (do ((result (string-copy text))
           (i start (+ i 1)))
          ((= i end) result)
        (string-set! result i (string-ref text (- (+ start end) i 1)))))

    ;;; Searching

    (define-optional (string-rindex text wanted) ((text start end))
      (find-right 'string-rindex text wanted #t start end))

    (define (substring? pattern text) (and (string-contains text pattern) #t))

    (define-optional (string-search-forward pattern text) ((text start end))
      (string-contains text pattern start end))

    ;; Gives the end of the match, not its start.
    (define (string-search-backward pattern text end)
      (check-range 'string-search-backward text 0 end)
      (let ((found (string-contains (string-reverse (string-head text end))
                                    (string-reverse pattern))))
        (and found (- end found))))

    (define-optional (string-search-all pattern text) ((text start end))
      (let loop ((start start))
        (let ((found (and (<= start end) (string-contains text pattern start end))))
          (if found (cons found (loop (+ found 1))) '()))))

    ;;; Splitting

    ;; `search` finds the next separator, which is `width` characters long.
    (define (split text search width keep-empty?)
      (let loop ((start 0) (pieces '()))
        (let* ((found (search start))
               (end (or found (string-length text)))
               (pieces (if (or keep-empty? (< start end))
                           (cons (substring text start end) pieces)
                           pieces)))
          (if found (loop (+ found width) pieces) (reverse pieces)))))

    (define (split-at-chars text wanted keep-empty?)
      (let ((end (length-of 'string-split text)))
        (split text (lambda (start) (find-left 'string-split text wanted #t start end))
               1 keep-empty?)))

    ;; Only Racket takes a string as the separator, and it first trims one from each end.
    (define string-split
      (case-lambda
        ((text) (split-at-chars text char-whitespace? #f))
        ((text separator)
         (cond ((not (string? separator)) (split-at-chars text separator #t))
               ((string=? separator "")
                (raise-expected 'string-split "a separator that is not empty" separator))
               (else (let ((text (without-ends text separator)))
                       (if (string=? text "")
                           '()
                           (split text (lambda (start) (string-contains text separator start))
                                  (string-length separator) #t))))))))

    ;;; Trimming

    ;; If the two ends overlap, only the first is dropped.
    (define (without-ends text ending)
      (let* ((size (string-length ending))
             (rest (if (string-prefix? ending text) (string-tail text size) text)))
        (substring rest 0 (- (string-length rest) (if (string-suffix? ending rest) size 0)))))

    (define (refuse-criterion who criterion)
      (raise-expected who "no test of characters, since MIT Scheme keeps those that Guile drops"
                      criterion))

    (define string-trim
      (case-lambda
        ((text) (string-trim-both text))
        ((text ending)
         (if (string? ending) (without-ends text ending) (refuse-criterion 'string-trim ending)))))

    (define string-trim-right
      (case-lambda
        ((text) (trim-right text))
        ((text unwanted . range)
         (if (char? unwanted)
             (apply trim-right text unwanted range)
             (refuse-criterion 'string-trim-right unwanted)))))

    (define (string-trim-left text)
      (let ((end (length-of 'string-trim-left text)))
        (string-tail text (or (find-left 'string-trim-left text char-whitespace? #f 0 end) end))))

    ;;; Symbols

    (define (symbol-append . symbols)
      (string->symbol (apply string-append (map symbol->string symbols))))

    (define (symbol<? first . others)
      (let ((names (map symbol->string (cons first others))))
        (or (null? others) (apply string<? names))))))
