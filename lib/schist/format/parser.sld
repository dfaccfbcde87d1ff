;;; Turns a control string of `format` into *pieces*: a list of strings and directives.
;;;
;;; So a mistake in the string is reported before anything is written.

(define-library (schist format parser)
  (import (scheme base)
          (only (scheme char) char-downcase)
          (only (schist core) fixnum?)
          (schist format styles))
  (export parse directive-letter directive-text colon? at? directive-clauses clause-pieces
          clause-closer resolve-parameters argument-count mentions?)
  (begin
    (define-record-type directive
      (make-directive letter text kinds parameters colon? at? clauses)
      #f
      (letter directive-letter)
      ;; As it was written, for messages.
      (text directive-text)
      (kinds directive-kinds)
      ;; Each is an integer, a character, #f if it was omitted, `next` to take an argument, or
      ;; `count` for the number of arguments that are left.
      (parameters directive-parameters)
      (colon? colon?)
      (at? at?)
      ;; What a bracket such as `~[` encloses, divided at each `~;`.
      (clauses directive-clauses))

    (define-record-type clause
      (make-clause pieces closer)
      #f
      (pieces clause-pieces)
      (closer clause-closer))

    ;;; Signatures

    ;; The modifiers that a directive may have, where `either` means one but not both, and then the
    ;; kind and the default of each parameter.
    (define (signature letter)
      (case letter
        ((#\a) '(at (count 0) (positive 1) (count 0) (char #\space)))
        ((#\s #\w #\<) '(both (count 0) (positive 1) (count 0) (char #\space)))
        ((#\d #\b #\o #\x) '(both (count 0) (char #\space) (char #\,) (positive 3)))
        ((#\r) '(both (radix 10) (count 0) (char #\space) (char #\,) (positive 3)))
        ((#\f) '(at (count #f) (count #f) (integer 0) (char #f) (char #\space)))
        ((#\e #\g)
         '(at (count #f) (count #f) (positive #f) (integer 1) (char #f) (char #\space) (char #\e)))
        ((#\$) '(both (count 2) (count 1) (count 0) (char #\space)))
        ((#\c #\p #\() '(both))
        ((#\% #\n #\& #\| #\~ #\_) '(none (count 1)))
        ((#\t) '(at (count 1) (count 1)))
        ((#\* #\[) '(either (count #f)))
        ((#\?) '(at))
        ((#\^) '(colon (any #f) (any #f)))
        ((#\{) '(both (count #f)))
        ((#\}) '(colon))
        ((#\;) '(colon (count 0) (count 72)))
        ((#\) #\] #\>) '(none))
        ((#\newline) '(either))
        (else #f)))

    (define (closer-of letter)
      (case letter ((#\() #\)) ((#\[) #\]) ((#\{) #\}) ((#\<) #\>) (else #f)))

    (define (check-parameter control directive kind value)
      (define (require holds? phrase)
        (unless holds?
          (error (string-append "format: a parameter of " (directive-text directive) " in \""
                                control "\" must be " phrase ", but is")
                 value)))
      (case (and value kind)
        ((char) (require (char? value) "a character"))
        ((integer) (require (fixnum? value) "an integer"))
        ((count) (require (and (fixnum? value) (>= value 0)) "a count"))
        ((positive) (require (and (fixnum? value) (> value 0)) "a positive count"))
        ((radix) (require (and (fixnum? value) (<= 2 value 36)) "a radix from 2 to 36"))))

    ;; Gives a value for every parameter in the signature, and the arguments that are left.
    (define (resolve-parameters control directive arguments)
      (let loop ((kinds (directive-kinds directive))
                 (written (directive-parameters directive))
                 (found '())
                 (arguments arguments))
        (define (go-on value arguments)
          (loop (cdr kinds) (cdr written) (cons (or value (cadr (car kinds))) found) arguments))
        (define (checked value)
          (check-parameter control directive (caar kinds) value)
          value)
        (cond ((null? written) (values (append (reverse found) (map cadr kinds)) arguments))
              ((eq? (car written) 'count) (go-on (checked (length arguments)) arguments))
              ((not (eq? (car written) 'next)) (go-on (car written) arguments))
              ((null? arguments) (fail control "too few arguments for"))
              (else (go-on (checked (car arguments)) (cdr arguments))))))

    ;;; Parsing

    (define (parse style control)
      (define size (string-length control))
      (define (refuse directive problem) (fail control (directive-text directive) problem " in"))

      (define (char-at i)
        (if (< i size) (string-ref control i) (fail control "unfinished directive in")))

      (define (skip i skip?)
        (if (and (< i size) (skip? (string-ref control i))) (skip (+ i 1) skip?) i))

      ;; Each of these gives what it has read, and the index after it.
      (define (parameter i)
        (case (char-at i)
          ((#\') (values (char-at (+ i 1)) (+ i 2)))
          ((#\v #\V) (values 'next (+ i 1)))
          ((#\#) (values 'count (+ i 1)))
          ((#\+) (integer (+ i 1) #f i))
          ((#\-) (let-values (((size end) (integer (+ i 1) #f i)))
                   (values (and size (- size)) end)))
          (else (integer i #f i))))

      ;; With no digits, it gives #f and `start`.
      (define (integer i value start)
        (let ((digit (- (char->integer (char-at i)) (char->integer #\0))))
          (if (<= 0 digit 9)
              (integer (+ i 1) (+ (* (or value 0) 10) digit) start)
              (values value (if value i start)))))

      (define (parameters i)
        (let-values (((first i) (parameter i)))
          (if (eq? (char-at i) #\,)
              (let-values (((others i) (parameters (+ i 1)))) (values (cons first others) i))
              (values (list first) i))))

      (define (modifiers i found)
        (let ((char (char-at i)))
          (if (and (memq char '(#\: #\@)) (not (memq char found)))
              (modifiers (+ i 1) (cons char found))
              (values found i))))

      (define (directive-at tilde)
        (let*-values (((given i) (parameters (+ tilde 1)))
                      ((given) (if (or (car given) (pair? (cdr given))) given '()))
                      ((flags i) (modifiers i '()))
                      ((i) (if (and (eq? (char-at i) #\return) (eq? (char-at (+ i 1)) #\newline))
                               (+ i 1)
                               i))
                      ((letter) (char-downcase (char-at i)))
                      ((text) (substring control tilde (+ i 1)))
                      ((allowed)
                       (and (not (and (eq? letter #\_) (chez? style))) (signature letter))))
          (unless allowed (fail control "unsupported directive " text " in"))
          (let*-values (((clauses end) (if (closer-of letter)
                                           (clauses-from (+ i 1) letter)
                                           (values '() (+ i 1))))
                        ((kinds) (if (and (eq? letter #\r) (null? given)) '() (cdr allowed)))
                        ((directive) (make-directive letter text kinds given (memq #\: flags)
                                                     (memq #\@ flags) clauses)))
            (check-directive directive (car allowed))
            (check-clauses directive)
            (values directive end))))

      (define (check-directive directive modifiers)
        (cond ((and (colon? directive) (memq modifiers '(none at)))
               (refuse directive " cannot have the modifier :"))
              ((and (at? directive) (memq modifiers '(none colon)))
               (refuse directive " cannot have the modifier @"))
              ((and (colon? directive) (at? directive) (eq? modifiers 'either))
               (refuse directive " cannot have both modifiers"))
              ((> (length (directive-parameters directive)) (length (directive-kinds directive)))
               (refuse directive " has too many parameters")))
        (for-each (lambda (kind value)
                    (unless (symbol? value) (check-parameter control directive (car kind) value)))
                  (directive-kinds directive)
                  (directive-parameters directive)))

      ;; A `~:;` comes before the default of `~[`, or after the first clause of `~<`. Only the
      ;; second kind has parameters.
      (define (check-clauses directive)
        (let* ((letter (directive-letter directive))
               (count (length (directive-clauses directive)))
               (tests? (and (eq? letter #\[) (or (colon? directive) (at? directive)))))
          (when (and tests? (pair? (directive-parameters directive)))
            (refuse directive " has too many parameters"))
          (when (and tests? (not (eq? count (if (at? directive) 1 2))))
            (refuse directive (if (at? directive) " needs one clause" " needs two clauses")))
          (do ((clauses (directive-clauses directive) (cdr clauses))
               (index 0 (+ index 1)))
              ((>= index (- count 1)))
            (let* ((separator (clause-closer (car clauses)))
                   (wraps? (and (eq? letter #\<) (eq? index 0) (colon? separator))))
              (cond (wraps?)
                    ((pair? (directive-parameters separator))
                     (refuse separator " has too many parameters"))
                    ((or (memq letter '(#\( #\{))
                         (and (colon? separator)
                              (or tests? (eq? letter #\<) (< index (- count 2)))))
                     (refuse separator " is misplaced")))))))

      (define (clauses-from start opener)
        (let-values (((pieces end closer) (pieces-from start '())))
          (cond ((and closer (eq? (directive-letter closer) #\;))
                 (let-values (((others end) (clauses-from end opener)))
                   (values (cons (make-clause pieces closer) others) end)))
                ((and closer (eq? (directive-letter closer) (closer-of opener)))
                 (values (list (make-clause pieces closer)) end))
                (else (fail control (string #\~ opener) " without " (string #\~ (closer-of opener))
                            " in")))))

      ;; The third value is the separator or closing bracket that ended the pieces, or #f.
      (define (pieces-from start found)
        (let* ((tilde (skip start (lambda (char) (not (eq? char #\~)))))
               (found (if (< start tilde) (cons (substring control start tilde) found) found)))
          (if (eq? tilde size)
              (values (reverse found) size #f)
              (let-values (((directive end) (directive-at tilde)))
                (case (directive-letter directive)
                  ((#\; #\) #\] #\} #\>) (values (reverse found) end directive))
                  ((#\newline)
                   (pieces-from (if (colon? directive) end (skip end indentation?))
                                (if (at? directive) (cons "\n" found) found)))
                  (else (pieces-from end (cons directive found))))))))

      (let-values (((pieces end closer) (pieces-from 0 '())))
        (if closer (refuse closer " is misplaced") pieces)))

    (define (indentation? char) (memq char '(#\space #\tab #\xC #\return)))

    ;;; Questions about pieces

    ;; How many arguments they use, or #f if that depends on the arguments.
    (define (argument-count pieces)
      (let loop ((pieces pieces) (count 0))
        (cond ((or (not count) (null? pieces)) count)
              ((string? (car pieces)) (loop (cdr pieces) count))
              (else (let ((own (own-argument-count (car pieces))))
                      (loop (cdr pieces) (and own (+ own count))))))))

    (define (own-argument-count directive)
      (let ((operands (case (directive-letter directive)
                        ((#\* #\^ #\[ #\{) #f)
                        ((#\?) (and (not (at? directive)) 2))
                        ((#\( #\<) (argument-count (enclosed directive)))
                        ((#\p) (if (colon? directive) 0 1))
                        ((#\% #\n #\& #\| #\~ #\_ #\t #\; #\) #\>) 0)
                        (else 1))))
        (do ((rest (directive-parameters directive) (cdr rest))
             (count operands (if (and count (eq? (car rest) 'next)) (+ count 1) count)))
            ((null? rest) count))))

    (define (enclosed directive)
      (apply append (map (lambda (clause) (cons (clause-closer clause) (clause-pieces clause)))
                         (directive-clauses directive))))

    ;; Whether a directive at any depth satisfies `wanted?`.
    (define (mentions? wanted? pieces)
      (and (pair? pieces)
           (or (and (not (string? (car pieces)))
                    (or (wanted? (car pieces)) (mentions? wanted? (enclosed (car pieces)))))
               (mentions? wanted? (cdr pieces)))))))
