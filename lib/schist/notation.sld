;;; `write` and `display` in R6RS's notation, as Chez Scheme has them.
;;;
;;; The runtime's printer does the work, until the program sets something that it knows nothing of,
;;; such as `print-level`. Then `(schist outlines)` takes over, so only such a program has that in it.

(define-library (schist notation)
  (import (rename (except (schist core) write) (display display-plainly)))
  (export write display take-over-printing!)
  (begin

    ;; Its car is #f, or a procedure of the object, whether it is to be written, and the port.
    ;; `common/expander/phases/replay.rs` knows these two by name.
    (define printer (list #f))

    (define (take-over-printing! print) (set-car! printer print))

    (define write
      (case-lambda
        ((object) (write object (%current-output-port)))
        ((object port)
         (if (car printer) ((car printer) object #t port) (%r6rs-write object port)))))

    (define (is-plain? object) (or (string? object) (char? object) (symbol? object)))

    (define display
      (case-lambda
        ((object)
         (if (is-plain? object) (display-plainly object) (display object (%current-output-port))))
        ((object port)
         (cond ((is-plain? object) (display-plainly object port))
               ((car printer) ((car printer) object #f port))
               (else (%r6rs-display object port))))))))
