;;; `format`, with those directives of Common Lisp that programs for Chez and Guile often use.
;;;
;;; The control string is first parsed into a list of strings and directives, so a mistake in it is
;;; reported before anything is written. Running that list gives the arguments that are left.

(define-library (schist format)
  (import (scheme base)
          (scheme case-lambda)
          (scheme write)
          (only (schist core) fixnum? raise-expected)
          (only (scheme char) char-downcase string-upcase))
  (export format printf fprintf errorf make-style define-formatters basic-format)
  (begin
    (define-record-type directive
      (make-directive letter parameters colon? at? body)
      directive?
      (letter directive-letter)
      ;; Each is an integer, a character, #f if it was omitted, `next` to take an argument, or
      ;; `count` for the number of arguments that are left.
      (parameters directive-parameters)
      (colon? colon?)
      (at? at?)
      ;; What lies between `~{` and `~}`, or the clauses of `~[`, each as `(default? . pieces)`.
      (body directive-body))

    ;; Where Scheme systems differ: how they print, and the case of digits above 9.
    (define-record-type style
      (make-style displayer writer plain-writer radix-displayer char-namer upper-case?)
      #f
      (displayer style-displayer)
      (writer style-writer)
      (plain-writer style-plain-writer)
      (radix-displayer style-radix-displayer)
      (char-namer style-char-namer)
      (upper-case? upper-case?))

    ;; SRFI 28's, which has only the basic directives, and ignores spare arguments.
    (define basic (make-style display write write #f #f #f))

    ;;; Parsing

    ;; The commonest directives need no record: each is text, or a procedure that prints an argument.
    (define (basic-directive style letter)
      (case letter
        ((#\a #\A) (style-displayer style))
        ((#\s #\S) (style-writer style))
        ((#\%) "\n")
        ((#\~) "~")
        (else #f)))

    (define (parse style control)
      (define size (string-length control))
      (define (fail problem) (error (string-append "format: " problem " in") control))
      (define (char-at i) (if (< i size) (string-ref control i) (fail "unfinished directive")))

      (define (skip i skip?)
        (if (and (< i size) (skip? (string-ref control i))) (skip (+ i 1) skip?) i))

      ;; Each of these gives what it has read, and the index after it.
      (define (parameter i)
        (case (char-at i)
          ((#\') (values (char-at (+ i 1)) (+ i 2)))
          ((#\v #\V) (values 'next (+ i 1)))
          ((#\#) (values 'count (+ i 1)))
          (else (let ((end (skip i (lambda (char) (char<=? #\0 char #\9)))))
                  (values (and (< i end) (string->number (substring control i end))) end)))))

      (define (parameters i)
        (let-values (((first i) (parameter i)))
          (if (eq? (char-at i) #\,)
              (let-values (((others i) (parameters (+ i 1)))) (values (cons first others) i))
              (values (list first) i))))

      ;; The third value is the `~}`, `~;` or `~]` that ended the pieces, or #f.
      (define (pieces start found)
        (let* ((tilde (skip start (lambda (char) (not (eq? char #\~)))))
               (found (if (< start tilde) (cons (substring control start tilde) found) found)))
          (if (< tilde size) (after-tilde (+ tilde 1) found) (values (reverse found) size #f))))

      (define (loop-body start)
        (let-values (((body next closer) (pieces start '())))
          (unless (and closer (eq? (directive-letter closer) #\})) (fail "~{ without ~}"))
          (values body next)))

      (define (clauses start default?)
        (let-values (((body next closer) (pieces start '())))
          (case (and closer (directive-letter closer))
            ((#\]) (values (list (cons default? body)) next))
            ((#\;) (let-values (((others next) (clauses next (colon? closer))))
                     (values (cons (cons default? body) others) next)))
            (else (fail "~[ without ~]")))))

      (define (after-tilde start found)
        (cond ((and (< start size) (basic-directive style (string-ref control start)))
               => (lambda (piece) (pieces (+ start 1) (cons piece found))))
              ((eq? style basic)
               (raise-expected 'format "one of ~a, ~s, ~% and ~~"
                               (substring control (- start 1) (min (+ start 1) size))))
              (else (any-directive start found))))

      (define (any-directive start found)
        (let*-values (((given i) (parameters start))
                      ((end) (skip i (lambda (char) (memq char '(#\: #\@)))))
                      ((flags) (string->list control i end))
                      ((letter) (char-downcase (char-at end))))
          (define (with-body body)
            (make-directive letter given (memq #\: flags) (memq #\@ flags) body))
          (define (go-on body next) (pieces next (cons (with-body body) found)))
          (case letter
            ((#\a #\s #\w #\c #\d #\b #\o #\x #\f #\$ #\p #\% #\n #\~ #\_ #\^ #\t #\* #\?)
             (go-on #f (+ end 1)))
            ((#\{) (let-values (((body next) (loop-body (+ end 1)))) (go-on body next)))
            ((#\[) (let-values (((body next) (clauses (+ end 1) #f))) (go-on body next)))
            ((#\} #\; #\]) (values (reverse found) (+ end 1) (with-body #f)))
            ((#\newline)
             (pieces (skip (+ end 1) (lambda (char) (memq char '(#\space #\tab)))) found))
            (else (fail (string-append "unsupported directive ~" (string letter)))))))

      (let-values (((found end closer) (pieces 0 '())))
        (case (and closer (directive-letter closer))
          ((#f) found)
          ((#\}) (fail "~} without ~{"))
          (else (fail (string-append "~" (string (directive-letter closer)) " without ~["))))))

    (define (tabulates? pieces)
      (and (pair? pieces)
           (or (let ((piece (car pieces)))
                 (case (and (directive? piece) (directive-letter piece))
                   ((#\t) #t)
                   ((#\{) (tabulates? (directive-body piece)))
                   ((#\[) (tabulates? (apply append (map cdr (directive-body piece)))))
                   (else #f)))
               (tabulates? (cdr pieces)))))

    ;;; Fields

    (define (option given index default)
      (let ((value (and (< index (length given)) (list-ref given index))))
        (cond ((not value) default)
              ((char? default)
               (if (char? value) value (raise-expected 'format "a character as parameter" value)))
              ((and (fixnum? value) (>= value 0)) value)
              (else (raise-expected 'format "a count as parameter" value)))))

    (define (printed print object)
      (let ((port (open-output-string)))
        (print object port)
        (get-output-string port)))

    (define (pad-left text width fill)
      (string-append (make-string (max 0 (- width (string-length text))) fill) text))

    (define (sign-of number plus?)
      (cond ((or (negative? number) (eqv? number -0.0)) "-")
            (plus? "+")
            (else "")))

    ;; ~width,step,least,fill a
    (define (object-field text given left?)
      (let* ((step (max 1 (option given 1 1)))
             (least (option given 2 0))
             (short (max 0 (- (option given 0 0) (string-length text) least)))
             (padding (make-string (+ least (* step (quotient (+ short step -1) step)))
                                   (option given 3 #\space))))
        (if left? (string-append padding text) (string-append text padding))))

    (define (grouped digits separator size)
      (do ((end (string-length digits) (- end size))
           (groups '() (cons (string separator) (cons (substring digits (- end size) end) groups))))
          ((<= end size) (apply string-append (substring digits 0 end) groups))))

    ;; ~width,fill,separator,group d
    (define (integer-field object radix piece given style)
      (define (digits-of number)
        (let ((digits (number->string number radix)))
          (if (and (upper-case? style) (> radix 10)) (string-upcase digits) digits)))
      (pad-left (cond ((exact-integer? object)
                       (let ((digits (digits-of (abs object))))
                         (string-append
                           (sign-of object (at? piece))
                           (if (colon? piece)
                               (grouped digits (option given 2 #\,) (max 1 (option given 3 3)))
                               digits))))
                      ((number? object) (digits-of object))
                      (else (printed display object)))
                (option given 0 0)
                (option given 1 #\space)))

    ;; The fewest places after the point, but at least one, that tell a flonum from its neighbours.
    (define (places-needed flonum)
      (do ((places 1 (+ places 1))
           (scale 10 (* scale 10)))
          ((= flonum (inexact (/ (round (* (exact flonum) scale)) scale))) places)))

    ;; A half is rounded away from zero.
    (define (decimal number places whole-digits plus?)
      (let* ((scaled (floor (+ (* (abs (exact number)) (expt 10 places)) 1/2)))
             (digits (pad-left (number->string scaled) (+ places whole-digits) #\0))
             (point (- (string-length digits) places)))
        (string-append (sign-of number plus?)
                       (substring digits 0 point) "." (string-copy digits point))))

    (define (default-places number width plus?)
      (let ((needed (if (rational? (inexact number)) (places-needed (inexact number)) 1))
            (room (- width (string-length (decimal (truncate number) 0 1 plus?)))))
        (if (eq? width 0) needed (max 1 (min needed room)))))

    ;; ~width,places,scale,overflow,fill f
    (define (fixed-field object given plus?)
      (let* ((width (option given 0 0))
             (number (and (rational? object) (* object (expt 10 (option given 2 0)))))
             (text (if (rational? number)
                       (decimal number (or (option given 1 #f) (default-places number width plus?))
                                1 plus?)
                       (printed display object))))
        (if (and (< 0 width (string-length text)) (> (length given) 3) (list-ref given 3))
            (make-string width (option given 3 #\*))
            (pad-left text width (option given 4 #\space)))))

    ;; ~places,digits,width,fill $
    (define (money-field object given plus?)
      (pad-left (if (rational? object)
                    (decimal object (option given 0 2) (option given 1 1) plus?)
                    (printed display object))
                (option given 2 0)
                (option given 3 #\space)))

    ;; The spaces of ~column,step t or of ~spaces,step @t, after the last line of `text`.
    (define (tab-width text given relative?)
      (let ((column (do ((start (string-length text) (- start 1)))
                        ((or (eq? start 0) (eq? (string-ref text (- start 1)) #\newline))
                         (- (string-length text) start))))
            (target (option given 0 1))
            (step (option given 1 1)))
        (cond (relative? (+ target (modulo (- 0 column target) (max step 1))))
              ((< column target) (- target column))
              ((eq? step 0) 0)
              (else (- step (modulo (- column target) step))))))

    (define (write-field object piece given style port)
      (define (put text) (write-string text port))
      (define (put-object print)
        (if (equal? given '(#f))
            (print object port)
            (put (object-field (printed print object) given (at? piece)))))
      (case (directive-letter piece)
        ((#\a) (put-object (style-displayer style)))
        ((#\s #\w) (put-object (style-writer style)))
        ((#\d) (put (integer-field object 10 piece given style)))
        ((#\b) (put (integer-field object 2 piece given style)))
        ((#\o) (put (integer-field object 8 piece given style)))
        ((#\x) (put (integer-field object 16 piece given style)))
        ((#\f) (put (fixed-field object given (at? piece))))
        ((#\$) (put (money-field object given (at? piece))))
        ((#\c) (if (at? piece) (write object port) (write-char object port)))
        ((#\p) (put (if (at? piece) (if (eqv? object 1) "y" "ies") (if (eqv? object 1) "" "s"))))))

    ;;; Running

    ;; Columns are counted from the start of the output, which is kept if any directive needs them.
    (define (run-all style control arguments port)
      (unless (string? control) (raise-expected 'format "a control string" control))
      (let* ((pieces (parse style control))
             (out (if (tabulates? pieces) (open-output-string) port)))
        (run-pieces style control pieces arguments out)
        (unless (eq? out port) (write-string (get-output-string out) port))))

    (define (run-pieces style control pieces arguments port)
      (define (fail problem) (error (string-append "format: " problem) control))
      (define (next arguments)
        (cond ((pair? arguments) (car arguments))
              ((eq? style basic)
               (raise-expected 'format "no more ~a and ~s escapes than values" control))
              (else (fail "too few arguments for"))))

      (define (checked items)
        (if (list? items) items (raise-expected 'format "a list for ~{ or ~?" items)))

      ;; `previous` is the argument last used, which `~:p` and `~:*` go back to.
      (define (run pieces arguments previous)
        (cond ((null? pieces) arguments)
              ((string? (car pieces))
               (write-string (car pieces) port)
               (run (cdr pieces) arguments previous))
              ((procedure? (car pieces))
               ((car pieces) (next arguments) port)
               (run (cdr pieces) (cdr arguments) (car arguments)))
              (else
               (let fill ((wanted (directive-parameters (car pieces))) (given '()) (rest arguments))
                 (cond ((null? wanted)
                        (obey (car pieces) (reverse given) (cdr pieces) rest previous))
                       ((eq? (car wanted) 'next)
                        (let ((value (next rest)))
                          (fill (cdr wanted) (cons value given) (cdr rest))))
                       ((eq? (car wanted) 'count)
                        (fill (cdr wanted) (cons (length rest) given) rest))
                       (else (fill (cdr wanted) (cons (car wanted) given) rest)))))))

      (define (obey piece given later arguments previous)
        (define (repeat char)
          (write-string (make-string (option given 0 1) char) port)
          (run later arguments previous))
        (case (directive-letter piece)
          ((#\% #\n) (repeat #\newline))
          ((#\~) (repeat #\~))
          ((#\_) (repeat #\space))
          ((#\^) (if (null? arguments) '() (run later arguments previous)))
          ((#\t)
           (let ((width (tab-width (get-output-string port) given (at? piece))))
             (write-string (make-string width #\space) port)
             (run later arguments previous)))
          ((#\*)
           (unless (and (eq? (option given 0 1) 1) (not (at? piece)))
             (fail "~* moves by only one argument in"))
           (if (colon? piece)
               (run later (cons previous arguments) previous)
               (let ((skipped (next arguments))) (run later (cdr arguments) skipped))))
          ((#\?)
           (let* ((inner (next arguments)) (items (checked (next (cdr arguments)))))
             (run-all style inner items port)
             (run later (cddr arguments) items)))
          ((#\[) (choose piece (car given) later arguments previous))
          ((#\{)
           (let* ((items (if (at? piece) arguments (checked (next arguments))))
                  (left (iterate piece items (option given 0 #f))))
             (run later (if (at? piece) left (cdr arguments)) items)))
          (else
           (let* ((again? (and (eq? (directive-letter piece) #\p) (colon? piece)))
                  (object (if again? previous (next arguments))))
             (write-field object piece given style port)
             (run later (if again? arguments (cdr arguments)) object)))))

      ;; The clause is run along with what follows it, so that a `~^` in it skips that too.
      (define (choose piece given later arguments previous)
        (define (run-clause index arguments previous)
          (let search ((clauses (directive-body piece)) (at 0))
            (cond ((null? clauses) (run later arguments previous))
                  ((or (eq? at index) (caar clauses))
                   (run (append (cdar clauses) later) arguments previous))
                  (else (search (cdr clauses) (+ at 1))))))
        (if given
            (run-clause given arguments previous)
            (let ((key (next arguments)))
              (cond ((at? piece)
                     (if key (run-clause 0 arguments previous) (run later (cdr arguments) key)))
                    ((colon? piece) (run-clause (if key 1 0) (cdr arguments) key))
                    ((exact-integer? key) (run-clause key (cdr arguments) key))
                    (else (raise-expected 'format "an exact integer for ~[" key))))))

      (define (iterate piece items limit)
        (if (or (null? items) (eq? limit 0))
            items
            (let ((left (cond ((colon? piece)
                               (run (directive-body piece) (checked (car items)) #f)
                               (cdr items))
                              (else (run (directive-body piece) items #f)))))
              (when (and (eq? left items) (not limit)) (fail "~{ ~} uses no argument in"))
              (iterate piece left (and limit (- limit 1))))))

      (unless (or (null? (run pieces arguments #f)) (eq? style basic))
        (fail "too many arguments for")))

    (define (formatted style control arguments)
      (printed (lambda (arguments port) (run-all style control arguments port)) arguments))

    (define (basic-format control arguments) (formatted basic control arguments))

    (define (format-to style first second others)
      (cond ((string? first) (formatted style first (cons second others)))
            ((not first) (formatted style second others))
            ((eq? first #t) (run-all style second others (current-output-port)))
            ((output-port? first) (run-all style second others first))
            (else (raise-expected 'format "a string, a boolean or an output port" first))))

    (define-syntax define-formatters
      (syntax-rules ()
        ((_ style format printf fprintf)
         (begin
           (define format
             (case-lambda
               ((control) (formatted style control '()))
               ((first second . others) (format-to style first second others))))
           (define (printf control . arguments)
             (run-all style control arguments (current-output-port)))
           (define (fprintf port control . arguments)
             (unless (output-port? port) (raise-expected 'fprintf "an output port" port))
             (run-all style control arguments port))))))

    (define plain (make-style display write write #f #f #f))
    (define-formatters plain format printf fprintf)

    (define (errorf who control . arguments)
      (let ((message (formatted plain control arguments)))
        (error (if who (string-append (printed display who) ": " message) message))))))
