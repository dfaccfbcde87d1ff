;;; Chez Scheme's procedures for other processes, the environment, the console and files.

(define-library (schist processes)
  (import (scheme base) (scheme case-lambda) (scheme process-context)
          (only (schist control) parameter-with) (only (schist codecs) native-transcoder)
          (schist file-ports) (schist transcoded-ports) (only (schist optionals) define-optional)
          (only (schist core) raise-expected %system %open-process-ports %set-buffer-mode!
                %standard-port %current-directory %file-directory? %at-line-start?))
  (export system open-process-ports process (rename get-environment-variable getenv)
          current-directory file-directory? command-line-arguments
          console-input-port console-output-port console-error-port display-string fresh-line
          chez-open-output-file chez-call-with-output-file chez-with-output-to-file)
  (begin

    ;;; Processes

    (define (system command) (%system command))

    ;; Gives ports to the command's input, output and errors, and its process id.
    (define-optional (open-process-ports command) ((mode 'block) (transcoder #f))
      (checked-buffer-mode 'open-process-ports mode)
      (check-maybe-transcoder 'open-process-ports transcoder)
      (let-values (((input output errors id)
                    (apply values
                           (or (%open-process-ports command #t) (%open-process-ports command #f)))))
        (%set-buffer-mode! input mode)
        (values (maybe-transcoded input transcoder)
                (maybe-transcoded output transcoder)
                (maybe-transcoded errors transcoder)
                id)))

    ;; Lists a port from the command's output and errors, one to its input, and its process id.
    (define (process command)
      (let-values (((input output errors id)
                    (open-process-ports (string-append "exec 2>&1; " command)
                                        'line (native-transcoder))))
        (close-port errors)
        (list output input id)))

    ;;; The environment

    (define current-directory
      (parameter-with (name)
        (%current-directory)
        (if (string? name) name (raise-expected 'current-directory "a string" name))
        (%current-directory name)))

    (define (file-directory? name) (%file-directory? name))

    (define command-line-arguments (make-parameter (cdr (command-line))))

    ;;; The console

    (define console-input-port (make-parameter (%standard-port 0)))
    (define console-output-port (make-parameter (%standard-port 1)))
    (define console-error-port (make-parameter (%standard-port 2)))

    (define-optional (display-string text) ((port (current-output-port)))
      (write-string text port))

    (define-optional (fresh-line) ((port (current-output-port)))
      (unless (%at-line-start? port) (newline port)))

    ;;; Files

    ;; `options` is a symbol or a list of them. With none, a file that exists is an error.
    (define-optional (chez-open-output-file name) ((options '()))
      (let ((options (if (list? options) options (list options))))
        (define (has? option) (memq option options))
        (for-each check-option options)
        (let ((port (open-file name (cond ((has? 'append) '(textual output create append))
                                          ((or (has? 'replace) (has? 'truncate))
                                           '(textual output create truncate))
                                          (else '(textual output new))))))
          (when (has? 'unbuffered) (%set-buffer-mode! port 'none))
          port)))

    (define (check-option option)
      (unless (memq option '(error replace truncate append buffered unbuffered uncompressed
                             nonexclusive))
        (raise-expected 'open-output-file "error, replace, truncate, append, buffered or unbuffered"
                        option)))

    (define-optional (chez-call-with-output-file name procedure) ((options '()))
      (call-with-port (chez-open-output-file name options) procedure))

    (define-optional (chez-with-output-to-file name thunk) ((options '()))
      (call-with-port (chez-open-output-file name options)
        (lambda (port)
          (parameterize ((current-output-port port))
            (thunk)))))))
