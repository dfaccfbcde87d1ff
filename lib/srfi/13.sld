;;; SRFI 13: strings. The searches and comparisons are in `(schist string-searches)`.
;;;
;;; No result shares storage. One that a caller's procedure helps to make is gathered in a list,
;;; since a continuation may return into that procedure twice.

(define-library (srfi 13)
  (import (rename (scheme base) (string-map r7rs:string-map) (string-for-each r7rs:string-for-each))
          (rename (scheme char) (string-upcase r7rs:upcase) (string-downcase r7rs:downcase))
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected %%string-append)
          (prefix (only (schist core) string-hash string-ci-hash) core:)
          (only (schist lists) check-count not-a-list)
          (schist optionals)
          (schist char-sets)
          (schist string-searches))
  (export string? make-string string string->list list->string string-length string-ref
          string-set! string-copy string-copy! string-fill! string-append
          string-null? string-tabulate reverse-list->string string-unfold string-unfold-right
          substring/shared string-take string-drop string-take-right string-drop-right
          string-pad string-pad-right string-trim string-trim-right string-trim-both
          string-filter string-delete string-tokenize string-hash string-hash-ci
          string-titlecase string-titlecase! string-upcase string-upcase!
          string-downcase string-downcase! string-reverse string-reverse!
          string-concatenate string-concatenate/shared string-append/shared string-join
          string-concatenate-reverse string-concatenate-reverse/shared
          string-replace xsubstring string-xcopy!
          string-map string-map! string-fold string-fold-right string-for-each string-for-each-index
          string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok?
          string-every string-any string-index string-index-right string-skip string-skip-right
          string-count string-contains string-contains-ci
          string-compare string= string<> string< string> string<= string>=
          string-compare-ci string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-prefix-length string-prefix-length-ci string-prefix? string-prefix-ci?
          string-suffix-length string-suffix-length-ci string-suffix? string-suffix-ci?
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (begin

    ;;; Construction

    (define (reverse-list->string chars)
      (let ((s (list->string chars)))
        (string-reverse! s)
        s))

    (define (string-tabulate proc size)
      (check-procedure 'string-tabulate proc)
      (check-count 'string-tabulate size)
      (do ((i 0 (+ i 1))
           (chars '() (cons (checked-char 'string-tabulate (proc i)) chars)))
          ((= i size) (reverse-list->string chars))))

    (define (checked-char who object)
      (if (char? object) object (raise-expected who "its procedure to return a character" object)))

    ;; Calls `finish` with the characters, last first, and the seed that stopped it.
    (define (unfold who stop? mapper successor seed finish)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (finish chars seed)
            (let ((c (checked-char who (mapper seed))))
              (loop (successor seed) (cons c chars))))))

    (define (no-final seed) "")

    (define-optional (string-unfold stop? mapper successor seed) ((base "") (make-final no-final))
      (unfold 'string-unfold stop? mapper successor seed
              (lambda (chars seed)
                (string-append base (reverse-list->string chars) (make-final seed)))))

    (define-optional (string-unfold-right stop? mapper successor seed)
                     ((base "") (make-final no-final))
      (unfold 'string-unfold-right stop? mapper successor seed
              (lambda (chars seed) (string-append (make-final seed) (list->string chars) base))))

    ;;; Walks

    (define-optional (string-fold kons knil s) ((s start end))
      (check-procedure 'string-fold kons)
      (do ((i start (+ i 1))
           (state knil (kons (string-ref s i) state)))
          ((= i end) state)))

    (define-optional (string-fold-right kons knil s) ((s start end))
      (check-procedure 'string-fold-right kons)
      (do ((i (- end 1) (- i 1))
           (state knil (kons (string-ref s i) state)))
          ((< i start) state)))

    (define-optional (string-for-each-index proc s) ((s start end))
      (check-procedure 'string-for-each-index proc)
      (do ((i start (+ i 1)))
          ((= i end))
        (proc i)))

    ;; After the first string, R7RS has more strings where this SRFI has a start and an end.
    (define-syntax define-extension
      (syntax-rules ()
        ((_ name standard (proc s start end) body)
         (define name
           (case-lambda
             ((proc s) (standard proc s))
             ((proc s start)
              (if (string? start) (standard proc s start) (name proc s start (length-of 'name s))))
             ((proc s start end)
              (cond ((string? start) (standard proc s start end))
                    (else (check-procedure 'name proc)
                          (check-range 'name s start end)
                          body)))
             ((proc . strings) (apply standard proc strings)))))))

    (define-extension string-map r7rs:string-map (proc s start end)
      (r7rs:string-map proc (substring s start end)))

    (define-extension string-for-each r7rs:string-for-each (proc s start end)
      (string-for-each-index (lambda (i) (proc (string-ref s i))) s start end))

    (define-optional (string-map! proc s) ((s start end))
      (check-procedure 'string-map! proc)
      (do ((i start (+ i 1)))
          ((= i end))
        (string-set! s i (checked-char 'string-map! (proc (string-ref s i))))))

    ;;; Selection

    (define (string-null? s)
      (= (length-of 'string-null? s) 0))

    (define-optional (substring/shared s) ((s start end))
      (substring s start end))

    ;; How many characters are left of `s` without `count` of them.
    (define (all-but who s count)
      (let ((size (length-of who s)))
        (if (and (fixnum? count) (<= 0 count size))
            (- size count)
            (raise-expected who "a count from 0 to the string's length" count))))

    (define (string-take s count)
      (all-but 'string-take s count)
      (string-copy s 0 count))

    (define (string-drop s count)
      (all-but 'string-drop s count)
      (string-copy s count))

    (define (string-take-right s count) (string-copy s (all-but 'string-take-right s count)))
    (define (string-drop-right s count) (string-copy s 0 (all-but 'string-drop-right s count)))

    (define-optional (string-pad s size) ((fill #\space) (s start end))
      (let ((result (make-string size fill))
            (kept (min size (- end start))))
        (string-copy! result (- size kept) s (- end kept) end)
        result))

    (define-optional (string-pad-right s size) ((fill #\space) (s start end))
      (let ((result (make-string size fill)))
        (string-copy! result 0 s start (min end (+ start size)))
        result))

    (define-optional (string-trim s) ((criterion char-whitespace?) (s start end))
      (substring s (or (find-left 'string-trim s criterion #f start end) end) end))

    (define-optional (string-trim-right s) ((criterion char-whitespace?) (s start end))
      (let ((last (find-right 'string-trim-right s criterion #f start end)))
        (substring s start (if last (+ last 1) start))))

    (define-optional (string-trim-both s) ((criterion char-whitespace?) (s start end))
      (let ((first (find-left 'string-trim-both s criterion #f start end)))
        (string-trim-right s criterion (or first end) end)))

    (define (select who criterion wanted s start end)
      (check-criterion who criterion)
      (do ((i start (+ i 1))
           (chars '() (let ((c (string-ref s i)))
                        (if (if (meets? criterion c) wanted (not wanted)) (cons c chars) chars))))
          ((= i end) (reverse-list->string chars))))

    (define-optional (string-filter criterion s) ((s start end))
      (select 'string-filter criterion #t s start end))

    (define-optional (string-delete criterion s) ((s start end))
      (select 'string-delete criterion #f s start end))

    (define-optional (string-tokenize s) ((criterion char-set:graphic) (s start end))
      (let loop ((from start) (tokens '()))
        (let ((first (find-left 'string-tokenize s criterion #t from end)))
          (if first
              (let ((after (or (find-left 'string-tokenize s criterion #f (+ first 1) end) end)))
                (loop after (cons (substring s first after) tokens)))
              (reverse tokens)))))

    ;;; Hashing

    (define (part s start end)
      (if (= (- end start) (string-length s)) s (substring s start end)))

    (define-optional (string-hash s) ((bound 0) (s start end))
      (within-bound 'string-hash (core:string-hash (part s start end)) bound))

    (define-optional (string-hash-ci s) ((bound 0) (s start end))
      (within-bound 'string-hash-ci (core:string-ci-hash (string-map fold-char s start end)) bound))

    ;;; Case

    (define-optional (string-upcase s) ((s start end)) (r7rs:upcase (part s start end)))
    (define-optional (string-downcase s) ((s start end)) (r7rs:downcase (part s start end)))
    (define-optional (string-upcase! s) ((s start end)) (string-map! char-upcase s start end))
    (define-optional (string-downcase! s) ((s start end)) (string-map! char-downcase s start end))

    ;; Four Latin digraphs have a form between their two cases, and Georgian has no title case.
    (define (char-titlecase c)
      (cond ((char<=? #\x1C4 c #\x1C6) #\x1C5)
            ((char<=? #\x1C7 c #\x1C9) #\x1C8)
            ((char<=? #\x1CA c #\x1CC) #\x1CB)
            ((char<=? #\x1F1 c #\x1F3) #\x1F2)
            ((char<=? #\x10D0 c #\x10FF) c)
            (else (char-upcase c))))

    (define (cased? c)
      (or (char-lower-case? c) (char-upper-case? c) (char-set-contains? char-set:title-case c)))

    (define-optional (string-titlecase! s) ((s start end))
      (let loop ((i start) (in-word? #f))
        (when (< i end)
          (let ((c (string-ref s i)))
            (string-set! s i (if in-word? (char-downcase c) (char-titlecase c)))
            (loop (+ i 1) (cased? c))))))

    (define-optional (string-titlecase s) ((s start end))
      (let ((result (substring s start end)))
        (string-titlecase! result)
        result))

    ;;; Reversing and joining

    (define-optional (string-reverse! s) ((s start end))
      (do ((i start (+ i 1))
           (j (- end 1) (- j 1)))
          ((>= i j))
        (let ((c (string-ref s i)))
          (string-set! s i (string-ref s j))
          (string-set! s j c))))

    (define-optional (string-reverse s) ((s start end))
      (let ((result (substring s start end)))
        (string-reverse! result)
        result))

    (define (string-concatenate strings)
      (%%string-append strings))

    (define-optional (string-concatenate-reverse strings)
                     ((final "") (end (length-of 'string-concatenate-reverse final)))
      (unless (list? strings) (not-a-list 'string-concatenate-reverse strings))
      (string-concatenate (reverse (cons (string-take final end) strings))))

    (define (string-append/shared . strings) (string-concatenate strings))
    (define (string-concatenate/shared strings) (string-concatenate strings))

    (define-optional (string-concatenate-reverse/shared strings)
                     ((final "") (end (length-of 'string-concatenate-reverse/shared final)))
      (string-concatenate-reverse strings final end))

    (define-optional (string-join strings) ((delimiter " ") (grammar 'infix))
      (unless (list? strings) (not-a-list 'string-join strings))
      (length-of 'string-join delimiter)
      (unless (memq grammar '(infix strict-infix prefix suffix))
        (raise-expected 'string-join "infix, strict-infix, prefix or suffix" grammar))
      (when (and (null? strings) (eq? grammar 'strict-infix))
        (raise-expected 'string-join "a non-empty list for strict-infix" strings))
      (do ((rest (reverse strings) (cdr rest))
           (pieces (if (eq? grammar 'suffix) (list delimiter) '())
                   (cons delimiter (cons (car rest) pieces))))
          ((null? rest)
           (string-concatenate
             (if (or (null? pieces) (eq? grammar 'prefix)) pieces (cdr pieces))))))

    (define-optional (string-replace s1 s2 start1 end1) ((s2 start2 end2))
      (check-range 'string-replace s1 start1 end1)
      (string-append (string-copy s1 0 start1) (part s2 start2 end2) (string-copy s1 end1)))

    ;;; Replication

    (define-optional (xsubstring s from) ((to (+ from (length-of 'xsubstring s))) (s start end))
      (unless (and (exact-integer? from) (exact-integer? to) (<= from to))
        (raise-expected 'xsubstring "two exact integers in order" (list from to)))
      (when (and (= start end) (< from to))
        (raise-expected 'xsubstring "something to replicate" ""))
      (let ((result (make-string (- to from))))
        (do ((i 0 (+ i 1))
             (j (if (= start end) start (+ start (modulo from (- end start))))
                (if (= (+ j 1) end) start (+ j 1))))
            ((= i (string-length result)) result)
          (string-set! result i (string-ref s j)))))

    (define-optional (string-xcopy! target at s from)
                     ((to (+ from (length-of 'string-xcopy! s))) (s start end))
      (string-copy! target at (xsubstring s from to start end)))

    ;;; For procedures of the user's that take a start and an end

    (define (check-substring-spec proc s start end)
      (unless (substring-spec-ok? s start end)
        (error "expected a string, and a start and an end within it, in" proc s start end)))

    (define (string-parse-start+end proc s arguments)
      (unless (string? s) (error "expected a string, in" proc s))
      (let* ((start (if (null? arguments) 0 (car arguments)))
             (rest (if (null? arguments) '() (cdr arguments)))
             (end (if (null? rest) (string-length s) (car rest))))
        (check-substring-spec proc s start end)
        (values (if (null? rest) '() (cdr rest)) start end)))

    (define (string-parse-final-start+end proc s arguments)
      (let-values (((rest start end) (string-parse-start+end proc s arguments)))
        (unless (null? rest) (error "expected nothing after the start and the end, in" proc rest))
        (values start end)))

    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) proc s arguments body ...)
         (let-values (((start end) (string-parse-final-start+end proc s arguments))) body ...))
        ((_ (start end rest) proc s arguments body ...)
         (let-values (((rest start end) (string-parse-start+end proc s arguments))) body ...))))))
