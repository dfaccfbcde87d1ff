;;; The string and symbol procedures that Chez, MIT Scheme and Guile add to the standard's.

(define-library (schist everyday-strings)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-whitespace?)
          (only (schist core) fixnum? raise-expected)
          (only (schist lists) check-count list-start))
  (export string-null? string-reverse string-head string-tail string-take string-drop
          string-prefix? string-suffix? string-index string-rindex
          string-contains substring? string-search-forward string-search-backward string-search-all
          string-join string-split string-pad string-pad-left string-pad-right
          string-trim string-trim-both string-trim-left string-trim-right
          symbol-append symbol<?)
  (begin
    (define (string-null? text) (eq? (string-length text) 0))
    (define (string-reverse text) (list->string (reverse (string->list text))))
    (define (string-head text end) (substring text 0 end))
    (define (string-take text end) (substring text 0 end))
    (define (string-tail text start) (string-copy text start))
    (define (string-drop text start) (string-copy text start))

    ;;; Searching

    (define (string-prefix? prefix text)
      (and (<= (string-length prefix) (string-length text))
           (string=? prefix (string-head text (string-length prefix)))))

    (define (string-suffix? suffix text)
      (let ((start (- (string-length text) (string-length suffix))))
        (and (>= start 0) (string=? suffix (string-tail text start)))))

    (define (check-range who text start end)
      (unless (and (fixnum? start) (fixnum? end) (<= 0 start end (string-length text)))
        (raise-expected who "a start and an end within the string" (list start end))))

    (define (predicate-for who wanted)
      (cond ((char? wanted) (lambda (char) (eq? char wanted)))
            ((procedure? wanted) wanted)
            (else (raise-expected who "a character or a predicate" wanted))))

    (define-syntax define-on-range
      (syntax-rules ()
        ((_ (name text wanted start end) body ...)
         (define name
           (case-lambda
             ((text wanted) (name text wanted 0))
             ((text wanted start) (name text wanted start (string-length text)))
             ((text wanted start end) (check-range 'name text start end) body ...))))))

    (define (scan text wanted? from stop step)
      (cond ((eq? from stop) #f)
            ((wanted? (string-ref text from)) from)
            (else (scan text wanted? (+ from step) stop step))))

    (define-on-range (string-index text wanted start end)
      (scan text (predicate-for 'string-index wanted) start end 1))

    (define-on-range (string-rindex text wanted start end)
      (scan text (predicate-for 'string-rindex wanted) (- end 1) (- start 1) -1))

    ;; Knuth, Morris and Pratt's search. Gives the starts of the first `limit` matches, or of all if
    ;; it is #f, last first. After `n` characters of the pattern, the last `(vector-ref borders n)`
    ;; are also its first, so a mismatch goes on from there.
    (define (matches pattern text start end limit)
      (let* ((size (string-length pattern))
             (borders (make-vector (+ size 1) 0)))
        (define (extend matched char)
          (cond ((and (< matched size) (eq? char (string-ref pattern matched))) (+ matched 1))
                ((eq? matched 0) 0)
                (else (extend (vector-ref borders matched) char))))
        (do ((i 1 (+ i 1)))
            ((>= i size))
          (vector-set! borders (+ i 1) (extend (vector-ref borders i) (string-ref pattern i))))
        (let loop ((i start) (matched 0) (found '()) (count 0))
          (let ((found (if (eq? matched size) (cons (- i size) found) found))
                (count (if (eq? matched size) (+ count 1) count)))
            (if (or (eq? i end) (eq? count limit))
                found
                (loop (+ i 1) (extend matched (string-ref text i)) found count))))))

    (define-on-range (string-contains text pattern start end)
      (let ((found (matches pattern text start end 1)))
        (and (pair? found) (car found))))

    (define (substring? pattern text) (and (string-contains text pattern) #t))

    (define string-search-forward
      (case-lambda
        ((pattern text) (string-contains text pattern))
        ((pattern text start) (string-contains text pattern start))))

    ;; Gives the end of the match, not its start.
    (define (string-search-backward pattern text end)
      (check-range 'string-search-backward text 0 end)
      (let ((found (matches pattern text 0 end #f)))
        (and (pair? found) (+ (car found) (string-length pattern)))))

    (define (string-search-all pattern text)
      (reverse (matches pattern text 0 (string-length text) #f)))

    ;;; Joining and splitting

    (define string-join
      (case-lambda
        ((texts) (string-join texts " "))
        ((texts separator)
         (let ((port (open-output-string)))
           (when (pair? (list-start 'string-join texts))
             (write-string (car texts) port)
             (for-each (lambda (text) (write-string separator port) (write-string text port))
                       (cdr texts)))
           (get-output-string port)))))

    ;; `search` finds the next separator, which is `width` characters long.
    (define (split text search width keep-empty?)
      (let loop ((start 0) (pieces '()))
        (let* ((found (search start))
               (end (or found (string-length text)))
               (pieces (if (or keep-empty? (< start end))
                           (cons (substring text start end) pieces)
                           pieces)))
          (if found (loop (+ found width) pieces) (reverse pieces)))))

    (define string-split
      (case-lambda
        ((text) (split text (lambda (start) (string-index text char-whitespace? start)) 1 #f))
        ((text separator)
         (cond ((not (string? separator))
                (split text (lambda (start) (string-index text separator start)) 1 #t))
               ((string-null? separator)
                (raise-expected 'string-split "a separator that is not empty" separator))
               (else (split text (lambda (start) (string-contains text separator start))
                            (string-length separator) #t))))))

    ;;; Padding and trimming

    (define-syntax define-with-default
      (syntax-rules ()
        ((_ (name required ... (optional default)) body ...)
         (define name
           (case-lambda
             ((required ...) (name required ... default))
             ((required ... optional) body ...))))))

    (define-with-default (string-pad-left text width (fill #\space))
      (check-count 'string-pad-left width)
      (let ((excess (- (string-length text) width)))
        (if (< excess 0)
            (string-append (make-string (- excess) fill) text)
            (string-tail text excess))))

    (define-with-default (string-pad text width (fill #\space)) (string-pad-left text width fill))

    (define-with-default (string-pad-right text width (fill #\space))
      (check-count 'string-pad-right width)
      (let ((excess (- (string-length text) width)))
        (if (< excess 0)
            (string-append text (make-string (- excess) fill))
            (string-head text width))))

    ;; These take no predicate, since MIT's says what to keep and Guile's what to drop.
    (define (visible? char) (not (char-whitespace? char)))

    (define (string-trim-left text)
      (string-tail text (or (string-index text visible?) (string-length text))))

    (define (string-trim-right text)
      (string-head text (+ (or (string-rindex text visible?) -1) 1)))

    (define (string-trim-both text) (string-trim-left (string-trim-right text)))
    (define (string-trim text) (string-trim-both text))

    ;;; Symbols

    (define (symbol-append . symbols)
      (string->symbol (apply string-append (map symbol->string symbols))))

    (define (symbol<? first second . others)
      (apply string<? (symbol->string first) (symbol->string second) (map symbol->string others)))))
