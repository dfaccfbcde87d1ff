;;; `format` and `pretty-print` under Chez Scheme's parameters.

(define-library (schist chez-printing)
  (import (scheme base)
          (scheme case-lambda)
          (scheme write)
          (only (schist core) fixnum? raise-expected)
          (only (srfi 1) every filter find list-index)
          (rnrs hashtables)
          (only (schist format) make-style define-formatters)
          (except (schist pretty-print) pretty-print))
  (export format printf fprintf print-level print-length print-brackets pretty-print pretty-format
          pretty-line-length pretty-one-line-limit pretty-initial-indent)
  (begin
    (define (count-parameter who initial)
      (make-parameter
        initial
        (lambda (value)
          (if (or (and (fixnum? value) (>= value 0)) (eq? value initial))
              value
              (raise-expected who "a non-negative fixnum" value)))))

    (define print-level (count-parameter 'print-level #f))
    (define print-length (count-parameter 'print-length #f))
    (define print-brackets (make-parameter #t))
    (define pretty-line-length (count-parameter 'pretty-line-length 75))
    (define pretty-one-line-limit (count-parameter 'pretty-one-line-limit 60))
    (define pretty-initial-indent (count-parameter 'pretty-initial-indent 0))

    ;;; Limits

    ;; `object`, or a copy with the symbol `...` for what is too deep or too far along. A form that
    ;; `abbreviated?` accepts, such as 'x, is not counted as a list. Circular data is left whole.
    (define (abridged object abbreviated?)
      (define (less limit) (and limit (- limit 1)))
      (define (copy object level)
        (cond ((abbreviated? object) (list (car object) (copy (cadr object) level)))
              ((pair? object) (copy-list object level))
              ((vector? object) (list->vector (copy-list (vector->list object) level)))
              (else object)))
      (define (copy-list items level) (copy-items items level (if (eq? level 0) 0 (print-length))))
      (define (copy-items items level room)
        (cond ((not (pair? items)) (copy items (less level)))
              ((eq? room 0) (list '...))
              (else (cons (copy (car items) (less level))
                          (copy-items (cdr items) level (less room))))))
      (if (and (or (print-level) (print-length)) (not (cyclic? object)))
          (copy object (print-level))
          object))

    (define (write-abridged object port) (write (abridged object (lambda (form) #f)) port))

    (define style (make-style display write-abridged write-abridged #f #f #t))

    (define-formatters style format printf fprintf)

    ;;; Formats
    ;;;
    ;;; A format is the shape of a form, with a number or #f wherever a line may break. Of what it
    ;;; says, only the brackets and the place of the first break are followed.

    (define formats (make-eq-hashtable))

    (define (standard-format keyword)
      (case keyword
        ((let)
         '(alt (_ ((bracket x e) 0 ...) #f e ...) (_ var ((bracket x e) 0 ...) #f e ...)))
        ((let* letrec letrec* let-values let*-values let-syntax letrec-syntax fluid-let
          parameterize with-syntax)
         '(_ ((bracket x e) 0 ...) #f e ...))
        ((cond case-lambda) '(_ #f (bracket e 0 ...) ...))
        ((case record-case syntax-rules) '(_ e #f (bracket e 0 ...) ...))
        ((syntax-case) '(_ e x #f (bracket e 0 ...) ...))
        ((do) '(_ ((bracket x ...) 0 ...) #f (e ...) #f e ...))
        (else #f)))

    (define pretty-format
      (case-lambda
        ((keyword)
         (unless (symbol? keyword) (raise-expected 'pretty-format "a symbol" keyword))
         (hashtable-ref formats keyword (standard-format keyword)))
        ((keyword shape)
         (unless (symbol? keyword) (raise-expected 'pretty-format "a symbol" keyword))
         (hashtable-set! formats keyword shape))))

    (define (break? item) (or (not item) (fixnum? item)))
    (define (starts-with? shape keyword) (and (pair? shape) (eq? (car shape) keyword)))

    ;; The shapes of a list's items, without its breaks.
    (define (item-shapes shape)
      (filter (lambda (item) (not (or (break? item) (memq item '(bracket fill))))) shape))

    ;; Whether `object` has lists and symbols where `shape` does, for as long as both go on.
    (define (suits? shape object)
      (cond ((eq? shape 'var) (symbol? object))
            ((pair? shape) (and (list? object) (every suits? (item-shapes shape) object)))
            (else #t)))

    (define (chosen shape object)
      (if (starts-with? shape 'alt)
          (find (lambda (choice) (suits? choice object)) (cdr shape))
          shape))

    (define (format-of form)
      (and (symbol? (car form)) (chosen (pretty-format (car form)) form)))

    (define (operands-before-break form)
      (let* ((shape (format-of form))
             (index (and (pair? shape) (list-index break? shape))))
        (if index (- index 1) (header-size form))))

    (define (bracketed-lists object)
      (define found (make-eq-hashtable))
      (define (visit object shape)
        (cond ((vector? object) (vector-for-each (lambda (item) (visit item #f)) object))
              ((pair? object)
               (let ((shape (if (pair? shape) (chosen shape object) (format-of object))))
                 (when (starts-with? shape 'bracket) (hashtable-set! found object #t))
                 (visit-items object (if (pair? shape) (item-shapes shape) '()))))))
      (define (visit-items items shapes)
        (when (pair? items)
          (visit (car items) (and (pair? shapes) (car shapes)))
          (visit-items (cdr items)
                       (if (or (null? shapes) (starts-with? (cdr shapes) '...))
                           shapes
                           (cdr shapes)))))
      (when (and (print-brackets) (not (cyclic? object))) (visit object #f))
      found)

    (define pretty-print
      (case-lambda
        ((object) (pretty-print object (current-output-port)))
        ((object port)
         (let* ((object (abridged object abbreviation))
                (bracketed (bracketed-lists object)))
           (print-laid-out object
                           (make-layout (pretty-line-length) (pretty-one-line-limit)
                                        (pretty-initial-indent) operands-before-break
                                        (lambda (items) (hashtable-contains? bracketed items)))
                           port)))))))
