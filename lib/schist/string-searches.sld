;;; The part of SRFI 13 that searches and compares strings.

(define-library (schist string-searches)
  (import (scheme base)
          (scheme char)
          (only (schist core) fixnum? raise-expected)
          (only (schist control) capture-count)
          (schist optionals)
          (only (schist char-sets) char-set? char-set-contains?))
  (export check-criterion meets? find-left find-right fold-char
          string-every string-any string-index string-index-right string-skip string-skip-right
          string-count string-contains string-contains-ci
          string-compare string= string<> string< string> string<= string>=
          string-compare-ci string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-prefix-length string-prefix-length-ci string-prefix? string-prefix-ci?
          string-suffix-length string-suffix-length-ci string-suffix? string-suffix-ci?
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (begin

    ;;; Searching for a character

    (define (check-criterion who object)
      (unless (or (char? object) (procedure? object) (char-set? object))
        (raise-expected who "a character, a character set or a predicate" object)))

    (define (meets? criterion c)
      (cond ((char? criterion) (char=? c criterion))
            ((procedure? criterion) (criterion c))
            (else (char-set-contains? criterion c))))

    ;; The first index at which the character meets the criterion, or with `wanted` #f, fails it.
    (define (find-left who s criterion wanted start end)
      (check-criterion who criterion)
      (let loop ((i start))
        (cond ((= i end) #f)
              ((if (meets? criterion (string-ref s i)) wanted (not wanted)) i)
              (else (loop (+ i 1))))))

    (define (find-right who s criterion wanted start end)
      (check-criterion who criterion)
      (let loop ((i (- end 1)))
        (cond ((< i start) #f)
              ((if (meets? criterion (string-ref s i)) wanted (not wanted)) i)
              (else (loop (- i 1))))))

    (define-optional (string-index s criterion) ((s start end))
      (find-left 'string-index s criterion #t start end))

    (define-optional (string-index-right s criterion) ((s start end))
      (find-right 'string-index-right s criterion #t start end))

    (define-optional (string-skip s criterion) ((s start end))
      (find-left 'string-skip s criterion #f start end))

    (define-optional (string-skip-right s criterion) ((s start end))
      (find-right 'string-skip-right s criterion #f start end))

    (define-optional (string-count s criterion) ((s start end))
      (check-criterion 'string-count criterion)
      (do ((i start (+ i 1))
           (count 0 (if (meets? criterion (string-ref s i)) (+ count 1) count)))
          ((= i end) count)))

    (define-optional (string-every criterion s) ((s start end))
      (check-criterion 'string-every criterion)
      (or (= start end)
          (let loop ((i start))
            (if (= (+ i 1) end)
                (meets? criterion (string-ref s i))
                (and (meets? criterion (string-ref s i)) (loop (+ i 1)))))))

    (define-optional (string-any criterion s) ((s start end))
      (check-criterion 'string-any criterion)
      (and (< start end)
           (let loop ((i start))
             (if (= (+ i 1) end)
                 (meets? criterion (string-ref s i))
                 (or (meets? criterion (string-ref s i)) (loop (+ i 1)))))))

    ;;; Prefixes and suffixes

    (define (fold-char c)
      (char-downcase (char-upcase c)))

    (define (key fold? s i)
      (if fold? (fold-char (string-ref s i)) (string-ref s i)))

    ;; Defines a procedure on parts of two strings, and its twin that ignores case. Each is
    ;; `(core fold? s1 start1 end1 s2 start2 end2 extra ...)`.
    (define-syntax define-twins
      (syntax-rules ()
        ((_ (name name-ci argument ...) (core extra ...))
         (begin
           (define-optional (name s1 s2 argument ...) ((s1 start1 end1) (s2 start2 end2))
             (core #f s1 start1 end1 s2 start2 end2 extra ...))
           (define-optional (name-ci s1 s2 argument ...) ((s1 start1 end1) (s2 start2 end2))
             (core #t s1 start1 end1 s2 start2 end2 extra ...))))))

    (define (prefix-length fold? s1 start1 end1 s2 start2 end2)
      (do ((i start1 (+ i 1))
           (j start2 (+ j 1)))
          ((or (= i end1) (= j end2) (not (char=? (key fold? s1 i) (key fold? s2 j))))
           (- i start1))))

    (define (suffix-length fold? s1 start1 end1 s2 start2 end2)
      (do ((i (- end1 1) (- i 1))
           (j (- end2 1) (- j 1)))
          ((or (< i start1) (< j start2) (not (char=? (key fold? s1 i) (key fold? s2 j))))
           (- end1 i 1))))

    (define (shares-all? fold? s1 start1 end1 s2 start2 end2 shared-length)
      (= (shared-length fold? s1 start1 end1 s2 start2 end2) (- end1 start1)))

    (define-twins (string-prefix-length string-prefix-length-ci) (prefix-length))
    (define-twins (string-suffix-length string-suffix-length-ci) (suffix-length))
    (define-twins (string-prefix? string-prefix-ci?) (shares-all? prefix-length))
    (define-twins (string-suffix? string-suffix-ci?) (shares-all? suffix-length))

    ;;; Comparison

    ;; Picks one of the last three arguments, by the order of strings that agree up to `i` and `j`.
    (define (by-order fold? s1 i end1 s2 j end2 less same greater)
      (cond ((= i end1) (if (= j end2) same less))
            ((= j end2) greater)
            ((char<? (key fold? s1 i) (key fold? s2 j)) less)
            (else greater)))

    (define (order fold? s1 start1 end1 s2 start2 end2 less same greater)
      (let ((n (prefix-length fold? s1 start1 end1 s2 start2 end2)))
        (by-order fold? s1 (+ start1 n) end1 s2 (+ start2 n) end2 less same greater)))

    (define (compare fold? s1 start1 end1 s2 start2 end2 less same greater)
      (let* ((n (prefix-length fold? s1 start1 end1 s2 start2 end2))
             (proc (by-order fold? s1 (+ start1 n) end1 s2 (+ start2 n) end2 less same greater)))
        (check-procedure 'string-compare proc)
        (proc (+ start1 n))))

    (define-twins (string-compare string-compare-ci less same greater) (compare less same greater))
    (define-twins (string= string-ci=) (order #f #t #f))
    (define-twins (string<> string-ci<>) (order #t #f #t))
    (define-twins (string< string-ci<) (order #t #f #f))
    (define-twins (string> string-ci>) (order #f #f #t))
    (define-twins (string<= string-ci<=) (order #t #t #f))
    (define-twins (string>= string-ci>=) (order #f #t #t))

    ;;; Searching for a string

    ;; The method is Knuth, Morris and Pratt's, and takes linear time. Its state is how much of the
    ;; pattern ends at the current character. When the next one does not fit, the state falls to
    ;; `restarts[state]`: the length of the longest proper prefix of the matched part that is also
    ;; its suffix, or -1 if nothing was matched.
    (define-syntax advance
      (syntax-rules ()
        ((_ pattern restarts c matched same? start)
         (let retreat ((state matched))
           (cond ((< state 0) 0)
                 ((same? c (string-ref pattern (+ start state))) (+ state 1))
                 (else (retreat (vector-ref restarts state))))))))

    (define (kmp-step pattern restarts c matched same? start)
      (check-state 'kmp-step restarts matched)
      (advance pattern restarts c matched same? start))

    (define (check-state who restarts matched)
      (unless (and (fixnum? matched) (< -1 matched (vector-length restarts)))
        (raise-expected who "an index into the restart vector" matched)))

    ;; The pattern is searched for in itself, which needs only the entries already made. If `same?`
    ;; has captured a continuation, the vector is left as it is for a second return.
    (define-optional (make-kmp-restart-vector pattern) ((same? char=?) (pattern start end))
      (check-procedure 'make-kmp-restart-vector same?)
      (let loop ((i 1) (restarts (make-vector (- end start) -1)))
        (if (>= i (- end start))
            restarts
            (let* ((captures (capture-count))
                   (c (string-ref pattern (+ start i -1)))
                   (entry (advance pattern restarts c (vector-ref restarts (- i 1)) same? start))
                   (restarts (if (eq? captures (capture-count)) restarts (vector-copy restarts))))
              (vector-set! restarts i entry)
              (loop (+ i 1) restarts)))))

    (define-optional (string-kmp-partial-search pattern restarts s matched)
                     ((same? char=?) (pattern-start 0) (s start end))
      (check-state 'string-kmp-partial-search restarts matched)
      (let loop ((i start) (matched matched))
        (cond ((= matched (vector-length restarts)) (- i))
              ((= i end) matched)
              (else (let ((c (string-ref s i)))
                      (loop (+ i 1) (advance pattern restarts c matched same? pattern-start)))))))

    (define (search fold? s start end sought sought-start sought-end)
      (let ((size (- sought-end sought-start)))
        (and (<= size (- end start))
             (let* ((part (substring sought sought-start sought-end))
                    (pattern (if fold? (string-map fold-char part) part))
                    (restarts (make-kmp-restart-vector pattern)))
               (let loop ((i start) (matched 0))
                 (cond ((= matched size) (- i size))
                       ((= i end) #f)
                       (else (let ((c (key fold? s i)))
                               (loop (+ i 1) (advance pattern restarts c matched char=? 0))))))))))

    (define-twins (string-contains string-contains-ci) (search))))
