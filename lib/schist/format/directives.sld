;;; Obeys a control string of `format`, with all the directives that Chez Scheme has.

(define-library (schist format directives)
  (import (scheme base)
          (only (schist core) raise-expected %at-line-start? %port-column)
          (schist format styles)
          (schist format parser)
          (schist format fields)
          (schist format reals))
  (export run-directives)
  (begin

    ;; What pieces are run in. The arguments that are left are passed beside it.
    (define-record-type setting
      (make-setting style control port arguments later-lists)
      #f
      (style style-of)
      (control control-of)
      (port port-of)
      ;; All of them, for `~*` to move among.
      (arguments arguments-of)
      ;; Within `~:{`, the lists that are still to come, and otherwise #f.
      (later-lists later-lists))

    (define (with-arguments setting control arguments later-lists)
      (make-setting (style-of setting) control (port-of setting) arguments later-lists))

    (define (run-directives style control arguments port)
      (let* ((pieces (parse style control))
             (count (argument-count pieces)))
        (when count (check-argument-count control count arguments))
        (run-control (make-setting style control port arguments #f) pieces arguments)))

    ;; Runs the pieces of a whole control string. Chez counts columns from the start of each such
    ;; string's output, wherever the port is.
    (define (run-control setting pieces arguments)
      (if (and (chez? (style-of setting)) (mentions? may-tabulate? pieces))
          (let-values (((text left escape) (run-aside setting pieces arguments #t)))
            (write-string text (port-of setting))
            (values left escape))
          (run setting pieces arguments)))

    (define (may-tabulate? directive)
      (case (directive-letter directive)
        ((#\t #\?) #t)
        ((#\{) (null? (body-of directive)))
        ((#\<) (wraps? directive))
        (else #f)))

    (define (body-of directive) (clause-pieces (car (directive-clauses directive))))
    (define (first-closer directive) (clause-closer (car (directive-clauses directive))))

    ;;; Arguments

    (define (next setting arguments)
      (if (pair? arguments) (car arguments) (fail (control-of setting) "too few arguments for")))

    (define (checked directive suitable? phrase object)
      (if (suitable? object)
          object
          (raise-expected 'format (string-append phrase " for " (directive-text directive))
                          object)))

    (define (arguments-from setting directive index)
      (if (<= 0 index (length (arguments-of setting)))
          (list-tail (arguments-of setting) index)
          (fail (control-of setting) (directive-text directive) " moves outside the arguments of")))

    (define (moved setting directive arguments distance)
      (if (and (eq? distance 1) (pair? arguments))
          (cdr arguments)
          (arguments-from setting directive
                          (+ (- (length (arguments-of setting)) (length arguments)) distance))))

    ;;; Running

    ;; Gives the arguments that are left, and the `~^` that cut the pieces short, or #f.
    (define (run setting pieces arguments)
      (cond ((null? pieces) (values arguments #f))
            ((string? (car pieces))
             (write-string (car pieces) (port-of setting))
             (run setting (cdr pieces) arguments))
            (else
             (let*-values (((parameters arguments)
                            (resolve-parameters (control-of setting) (car pieces) arguments))
                           ((arguments escape) (obey setting (car pieces) parameters arguments)))
               (if escape (values arguments escape) (run setting (cdr pieces) arguments))))))

    (define (obey setting directive parameters arguments)
      (case (directive-letter directive)
        ((#\^) (values arguments (and (apply escapes? setting directive arguments parameters)
                                      directive)))
        ((#\[) (choose setting directive (car parameters) arguments))
        ((#\() (let-values (((text left escape)
                             (run-aside setting (body-of directive) arguments #t)))
                 (write-string (recased text (colon? directive) (at? directive)) (port-of setting))
                 (values left escape)))
        (else (values (obey-wholly setting directive parameters arguments) #f))))

    ;; The directives that no `~^` gets out of. Gives the arguments that are left.
    (define (obey-wholly setting directive parameters arguments)
      (define port (port-of setting))
      (define (repeat char count) (write-string (make-string count char) port) arguments)
      (case (directive-letter directive)
        ((#\% #\n) (repeat #\newline (car parameters)))
        ((#\&) (repeat #\newline (max 0 (- (car parameters) (if (%at-line-start? port) 1 0)))))
        ((#\|) (repeat #\xC (car parameters)))
        ((#\~) (repeat #\~ (car parameters)))
        ((#\_) (repeat #\space (car parameters)))
        ((#\t) (repeat #\space (apply tab-width port (at? directive) parameters)))
        ((#\*) (if (at? directive)
                   (arguments-from setting directive (or (car parameters) 0))
                   (moved setting directive arguments
                          (* (or (car parameters) 1) (if (colon? directive) -1 1)))))
        ((#\?) (run-indirect setting directive arguments))
        ((#\{) (iterate setting directive (car parameters) arguments))
        ((#\<) (justify setting directive parameters arguments))
        (else (let ((arguments (if (and (eq? (directive-letter directive) #\p) (colon? directive))
                                   (moved setting directive arguments -1)
                                   arguments)))
                (write-field (style-of setting) directive parameters (next setting arguments) port)
                (cdr arguments)))))

    (define (write-field style directive parameters object port)
      (define colon (colon? directive))
      (define at (at? directive))
      (define (put text) (write-string text port))
      (define (put-object print)
        (if (and (eq? (car parameters) 0) (eq? (list-ref parameters 2) 0))
            (print object port)
            (put (apply padded (printed print object) at parameters))))
      (define (put-integer . radix)
        (put (apply integer-field style object colon at (append radix parameters))))
      (define (real) (checked directive real? "a real number" object))
      (case (directive-letter directive)
        ((#\a) (put-object (style-displayer style)))
        ((#\s #\w) (put-object (if colon (style-plain-writer style) (style-writer style))))
        ((#\d) (put-integer 10))
        ((#\b) (put-integer 2))
        ((#\o) (put-integer 8))
        ((#\x) (put-integer 16))
        ((#\r) (if (pair? parameters)
                   (put-integer)
                   (let ((number (checked directive exact-integer? "an exact integer" object)))
                     (put (cond (at (roman number colon))
                                (colon (ordinal number))
                                (else (cardinal number)))))))
        ((#\f) (put (apply fixed-field style (real) at parameters)))
        ((#\e) (put (apply exponential-field style (real) at parameters)))
        ((#\g) (put (apply general-field style (real) at parameters)))
        ((#\$) (put (apply money-field style (real) colon at parameters)))
        ((#\c) (let ((char (checked directive char? "a character" object)))
                 (cond (colon (put (char-field style char)))
                       (at ((style-writer style) char port))
                       (else (write-char char port)))))
        ((#\p) (put (if (eqv? object 1) (if at "y" "") (if at "ies" "s"))))))

    (define (tab-width port relative? target step)
      (if (and relative? (<= step 1))
          target
          (let ((column (%port-column port)))
            (cond (relative? (+ target (modulo (- 0 column target) step)))
                  ((< column target) (- target column))
                  ((eq? step 0) 0)
                  (else (- step (modulo (- column target) step)))))))

    ;;; Control

    (define (escapes? setting directive arguments first second)
      (cond (first (eqv? first (or second 0)))
            ((colon? directive) (null? (later-lists setting)))
            (else (null? arguments))))

    (define (choose setting directive index arguments)
      (define (run-clause index arguments)
        (let search ((clauses (directive-clauses directive)) (at 0) (default? #f))
          (cond ((null? clauses) (values arguments #f))
                ((or default? (eqv? at index))
                 (run setting (clause-pieces (car clauses)) arguments))
                (else (search (cdr clauses) (+ at 1) (colon? (clause-closer (car clauses))))))))
      (if index
          (run-clause index arguments)
          (let ((key (next setting arguments)))
            (cond ((at? directive) (if key (run-clause 0 arguments) (values (cdr arguments) #f)))
                  ((colon? directive) (run-clause (if key 1 0) (cdr arguments)))
                  (else (run-clause key (cdr arguments)))))))

    (define (next-control setting directive arguments)
      (checked directive string? "a control string" (next setting arguments)))

    (define (next-list setting directive arguments)
      (checked directive list? "a list" (next setting arguments)))

    (define (run-indirect setting directive arguments)
      (let*-values (((control) (next-control setting directive arguments))
                    ((items) (if (at? directive)
                                 (cdr arguments)
                                 (next-list setting directive (cdr arguments))))
                    ((all) (if (at? directive) (arguments-of setting) items))
                    ((left escape) (run-control (with-arguments setting control all #f)
                                                (parse (style-of setting) control)
                                                items)))
        (if (at? directive) left (cddr arguments))))

    ;; An empty body stands for the next argument, and `~:}` runs the body at least once.
    (define (iterate setting directive limit arguments)
      (let* ((indirect? (null? (body-of directive)))
             (control
              (if indirect? (next-control setting directive arguments) (control-of setting)))
             (body (if indirect? (parse (style-of setting) control) (body-of directive)))
             (run-body (if indirect? run-control run))
             (arguments (if indirect? (cdr arguments) arguments))
             (all (if (at? directive) arguments (next-list setting directive arguments)))
             (inner (with-arguments setting control
                                    (if (at? directive) (arguments-of setting) all) #f)))
        (define (finish items) (if (at? directive) items (cdr arguments)))
        (let loop ((items all) (limit limit) (must? (colon? (first-closer directive))))
          (cond ((or (eq? limit 0) (and (null? items) (not must?))) (finish items))
                ((colon? directive)
                 (let*-values (((own) (if (null? items) '() (next-list setting directive items)))
                               ((later) (if (null? items) '() (cdr items)))
                               ((left escape)
                                (run-body (with-arguments setting control own later) body own)))
                   (if (and escape (colon? escape))
                       (finish later)
                       (loop later (and limit (- limit 1)) #f))))
                (else
                 (let-values (((left escape) (run-body inner body items)))
                   (when (and (eq? left items) (pair? items) (not limit))
                     (fail control "~{ ~} uses no argument in"))
                   (loop left (and limit (- limit 1)) #f)))))))

    ;;; Text that is changed after it is made

    ;; Gives the text of `pieces`, and then what `run` gives. If it will stay `in-place?`, then the
    ;; directives that ask for the column are told the true one.
    (define (run-aside setting pieces arguments in-place?)
      (define (asks? directive)
        (or (eq? (directive-letter directive) #\&) (may-tabulate? directive)))
      (let ((port (open-output-string))
            (column (if (and in-place? (not (chez? (style-of setting))) (mentions? asks? pieces))
                        (%port-column (port-of setting))
                        0)))
        (write-string (make-string column #\space) port)
        (let-values (((left escape)
                      (run (make-setting (style-of setting) (control-of setting) port
                                         (arguments-of setting)
                                         (and in-place? (later-lists setting)))
                           pieces arguments)))
          (values (string-copy (get-output-string port) column) left escape))))

    ;; A first clause that ends in `~spare,width:;` is written only if the rest would not fit.
    (define (wraps? directive) (colon? (first-closer directive)))

    (define (justify setting directive parameters arguments)
      (define port (port-of setting))
      (define (finish texts arguments margins)
        (let* ((wrapped? (and (wraps? directive) (pair? texts)))
               (segments (append (if (colon? directive) '("") '())
                                 (if wrapped? (cdr texts) texts)
                                 (if (at? directive) '("") '())))
               (text (apply justified (if (null? segments) '("") segments) parameters)))
          (when (and wrapped?
                     (> (+ (%port-column port) (string-length text) (car margins)) (cadr margins)))
            (write-string (car texts) port))
          (write-string text port)
          arguments))
      (let loop ((clauses (directive-clauses directive))
                 (texts '()) (arguments arguments) (margins #f))
        (if (null? clauses)
            (finish (reverse texts) arguments margins)
            (let-values (((text left escape)
                          (run-aside setting (clause-pieces (car clauses)) arguments #f)))
              (if escape
                  (finish (reverse texts) left margins)
                  (let-values (((given left)
                                (resolve-parameters (control-of setting)
                                                    (clause-closer (car clauses)) left)))
                    (loop (cdr clauses) (cons text texts) left (or margins given))))))))))
