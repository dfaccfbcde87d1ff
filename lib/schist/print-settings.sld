;;; The parameters of Chez Scheme's printer, and `record-writer`. Setting one gives the work of
;;; `write` and `display` to `(schist outlines)`.

(define-library (schist print-settings)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected)
          (only (schist control) parameter-with)
          (prefix (only (schist gensyms) print-gensym) runtime:)
          (only (schist notation) take-over-printing!)
          (schist outlines)
          (only (schist records) record-type-descriptor? set-rtd-writer!))
  (export print-level print-length print-graph print-radix print-gensym record-writer briefly)
  (begin
    (define-syntax define-setting
      (syntax-rules ()
        ((_ (name value) fetch store! converted)
         (define name
           (parameter-with (value)
             (fetch settings)
             converted
             (begin (take-over-printing! print-outlined) (store! settings value)))))))

    (define (checked-limit who limit)
      (if (or (not limit) (and (fixnum? limit) (>= limit 0)))
          limit
          (raise-expected who "#f or a non-negative fixnum" limit)))

    (define-setting (print-level limit) deepest set-deepest! (checked-limit 'print-level limit))
    (define-setting (print-length limit) longest set-longest! (checked-limit 'print-length limit))
    (define-setting (print-graph truth) shows-sharing? set-shows-sharing! (and truth #t))

    (define-setting (print-radix base) radix set-radix!
      (if (and (fixnum? base) (<= 2 base 36))
          base
          (raise-expected 'print-radix "a radix from 2 to 36" base)))

    (define-setting (print-gensym manner) gensym-manner
      (lambda (settings manner)
        (runtime:print-gensym (eq? manner #t))
        (set-gensym-manner! settings manner))
      (if (memq manner '(pretty pretty/suffix)) manner (and manner #t)))

    ;; Chez Scheme shows only so much of the data in a message.
    (define (briefly thunk)
      (parameterize ((print-level 3) (print-length 6))
        (thunk)))

    (define (check-rtd rtd)
      (unless (record-type-descriptor? rtd)
        (raise-expected 'record-writer "a record-type descriptor" rtd)))

    (define record-writer
      (case-lambda
        ((rtd) (check-rtd rtd) (or (inherited-writer rtd) write-record))
        ((rtd writer)
         (check-rtd rtd)
         (unless (procedure? writer) (raise-expected 'record-writer "a procedure" writer))
         (take-over-printing! print-outlined)
         (set-has-writers! settings #t)
         (set-rtd-writer! rtd writer))))))
