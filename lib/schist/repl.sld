;;; The loop of `schist repl`. The same executable expands programs that have procedural macros.
;;;
;;; That command keeps the terminal, and answers these requests:
;;;
;;;   terminal           with "yes" or "no"; without a terminal, forms come from standard input
;;;   read NAME ...      with a complete entry, or nothing at the end; the names are for completion
;;;   emit PASS PROGRAM  by printing what the pass makes of the program

(define-library (schist repl)
  (runs-user-code)
  (import (scheme base) (scheme read) (scheme write) (scheme process-context) (schist eval)
          (only (srfi 69) make-hash-table hash-table-exists? hash-table-set!)
          (only (schist expanding) kept serve set-recipe-finder!) (only (schist remaking) recipe-for)
          (only (schist core) void %ask-repl %catch-ctrl-c %checkpoint %dismiss-checkpoint
                %escape-by %finish-output %report %standard-port %record-input %recorded-input
                %expand-for-compiler %expansion-text %visible-names))
  (export read-eval-print-loop serve-schist)
  (begin
    (define top-level user-initial-environment)

    ;; `schist` starts the executable as a probe, to see that it still can be started.
    (define (serve-schist)
      (set-recipe-finder! recipe-for)
      (cond ((equal? (command-line) '("schist probe")))
            ((start) (serve (%expand-for-compiler kept)))
            (else (read-eval-print-loop))))

    (define (read-eval-print-loop)
      (let ((has-terminal (equal? (%ask-repl "terminal") "yes")))
        (state-of 'repl top-level)
        (when has-terminal (%catch-ctrl-c))
        (for-each (lambda (file) (protected (lambda () (load-file file))))
                  (cdr (command-line)))
        (if has-terminal (prompt) (answer-all (%standard-port 0) #t))
        ;; Flushing a port may have to wait, and then Ctrl-C must still work.
        (protected exit)))

    (define (prompt)
      (let ((entry (%ask-repl (string-append "read " (serve (%visible-names kept))))))
        (when (and entry (not (equal? entry "")))
          (let ((first line))
            (answer-all (open-input-string entry) #f)
            (set! line first)
            (set! column 0)
            (pass-over! entry))
          (prompt))))

    ;; Calls `thunk`, and says whether it returned. If it fails or is stopped, the report comes first,
    ;; while its calls are still in progress. `runtime/eval/stops.rs` does the stopping.
    (define (protected thunk)
      (let ((has-returned
              (call-with-current-continuation
                (lambda (return)
                  (%escape-by (lambda () (return #f)))
                  (with-exception-handler
                    (lambda (raised) (%report raised) (return #f))
                    (lambda () (%checkpoint) (thunk) #t))))))
        (%dismiss-checkpoint)
        (%finish-output)
        has-returned))

    (define (say text)
      (write-string text (current-error-port))
      (newline (current-error-port)))

    (define (answer-all port carries-on)
      (let-values (((form text) (read-form port)))
        (unless (eof-object? form)
          (let* ((command (and (list? form) (= (length form) 2) (eq? (car form) 'unquote) (cadr form)))
                 (operands (case command
                             ((expand) (list (read-operand port)))
                             ((emit) (let ((pass (read-operand port))) (list pass (read-operand port))))
                             (else '()))))
            (when (or (protected (lambda () (if command (obey command operands) (answer text))))
                      carries-on)
              (answer-all port carries-on))))))

    ;; The expander reads the form again from its text, and so knows the place of each part.
    (define (answer text)
      (eval-each (text-source "<repl>" (car text) (cdr text))
                 top-level
                 (lambda (form . results)
                   (remember (form))
                   (for-each (lambda (result) (unless (eq? result (void)) (show result))) results))))

    (define (show result)
      (%finish-output)
      (write result)
      (newline))

    (define (obey command operands)
      (cond ((memq (eof-object) operands) (say help))
            ((eq? command 'expand) (show-expansion (car operands)))
            ((eq? command 'emit)
             (%ask-repl (string-append "emit " (text-of (list (car operands)))
                                       (text-of (program-for (cadr operands))))))
            ((memq command '(q quit exit)) (exit))
            (else (say help))))

    (define help
      ",expand EXPR     show what the macros in EXPR become
,emit PASS EXPR  show EXPR, and the definitions that it uses, after a pass
,quit            leave, as Ctrl-D does")

    ;; Every step but the last defines something that the form needs from a library.
    (define (show-expansion form)
      (let* ((is-definition (defined-name form))
             (form (if is-definition (list 'let '() form is-definition) form))
             (answer (serve (%expansion-text (state-of 'expand top-level) form)))
             (steps (reverse (cadr answer))))
        (follow (if (pair? (cddr answer)) (cdr answer) (list (reverse (cdr steps)))))
        (write-string (car answer))
        (newline)))

    (define (text-of forms)
      (let ((port (open-output-string)))
        (for-each (lambda (form) (write form port) (newline port)) forms)
        (get-output-string port)))

    ;;; Reading

    ;; Where the next text starts. What the program itself reads is not counted.
    (define line 1)
    (define column 0)

    (define (pass-over! text)
      (string-for-each (lambda (char)
                         (cond ((char=? char #\newline) (set! line (+ line 1)) (set! column 0))
                               (else (set! column (+ column 1)))))
                       text))

    ;; Many forms on one line would otherwise take quadratic time.
    (define widest-margin 1000)

    ;; Gives the result of `(take port)`, and a pair of a line and the text that it has taken from there.
    (define (recording take port)
      (let* ((mark (%record-input port))
             (result (take port))
             (recorded (%recorded-input port mark))
             (margin (if (cdr recorded) "#!fold-case " (make-string (min column widest-margin) #\space)))
             (text (cons line (string-append margin (car recorded)))))
        (pass-over! (car recorded))
        (values result text)))

    ;; Gives a form and its text.
    (define (read-form port)
      (let-values (((found text) (recording try-to-read port)))
        (if found (values (car found) text) (read-form port))))

    ;; Lists the form. After a fault, the rest of its line is passed over, and so are the indented
    ;; lines that follow.
    (define (try-to-read port)
      (guard (raised (else (%report raised)
                           (and (not (and (read-error? raised) (skip-form port)))
                                (list (eof-object)))))
        (list (read port))))

    (define (skip-form port)
      (and (string? (read-line port))
           (or (not (memv (peek-char port) '(#\space #\tab))) (skip-form port))))

    ;; It must start on the command's line.
    (define (read-operand port)
      (case (peek-char port)
        ((#\space #\tab) (read-char port) (read-operand port))
        ((#\newline #\return) (eof-object))
        (else (let-values (((form text) (read-form port))) form))))

    ;;; What `,emit` compiles

    ;; The definitions and imports so far, newest first.
    (define remembered '())

    (define (is-form? form keywords)
      (and (pair? form) (memq (car form) keywords) (pair? (cdr form))))

    (define (defined-name form)
      (and (is-form? form '(define))
           (let inner ((head (cadr form))) (if (pair? head) (inner (car head)) head))))

    (define (remember form)
      (when (is-form? form '(define define-syntax define-record-type define-values import))
        (set! remembered (cons form remembered))
        (set! room (- room 1))
        (when (<= room 0)
          (forget-replaced!)
          (set! room (+ (length remembered) 1)))))

    ;; How many more may be remembered before those that have been replaced are dropped.
    (define room 1)

    (define (forget-replaced!)
      (let ((seen (make-hash-table)))
        (define (is-latest? form)
          (let ((new (those (lambda (key) (not (hash-table-exists? seen key)))
                            (if (eq? (car form) 'import) (list form) (names-of form)))))
            (for-each (lambda (key) (hash-table-set! seen key #t)) new)
            (pair? new)))
        (set! remembered (those is-latest? remembered))))

    (define (load-file name)
      (eval-each (file-source name) top-level (lambda (form . results) (remember (form)))))

    (define (symbols-in form found)
      (let walk ((form form) (found found) (depth 0))
        (cond ((symbol? form) (if (memq form found) found (cons form found)))
              ((and (list? form) (< depth 100))
               (do ((form form (cdr form)) (found found (walk (car form) found (+ depth 1))))
                   ((null? form) found)))
              (else found))))

    (define (names-of definition)
      (case (car definition)
        ((define) (list (defined-name definition)))
        ((define-record-type) (symbols-in (cdr definition) '()))
        ((import) '())
        (else (symbols-in (cadr definition) '()))))

    (define (those keep? items)
      (cond ((null? items) '())
            ((keep? (car items)) (cons (car items) (those keep? (cdr items))))
            (else (those keep? (cdr items)))))

    ;; `form`, after the imports and the latest definition of each name that it needs.
    (define (program-for form)
      (let loop ((wanted (symbols-in form '())) (seen '()) (chosen '()))
        (cond ((null? wanted)
               (let ((imports (those (lambda (form) (eq? (car form) 'import)) remembered)))
                 (append (if (null? imports) '() '((import (scheme base) (scheme write))))
                         imports
                         (reverse (those (lambda (form) (memq form chosen)) remembered))
                         (list form))))
              ((and (not (memq (car wanted) seen))
                    (member (car wanted) remembered (lambda (name form) (memq name (names-of form)))))
               => (lambda (found)
                    (loop (symbols-in (car found) (cdr wanted))
                          (cons (car wanted) seen)
                          (cons (car found) chosen))))
              (else (loop (cdr wanted) seen chosen)))))))
