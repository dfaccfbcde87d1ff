;;; R6RS's conditions, and their standard types.
;;;
;;; A simple condition is a record. A compound one is the runtime's error object, which has a list
;;; of components, and a *wording* for reports: `(who message object ...)`. An error that a
;;; primitive or `error` raises has only a class, and gets its components when they are first asked
;;; for. So a program that only raises errors needs none of this.

(define-library (schist condition-types)
  (import (schist core)
          (only (schist control) apply)
          (only (schist lists) append list? map)
          (only (schist records) inherits? rtd->descriptor wrong-type))
  (export &condition condition condition? simple-conditions condition-predicate condition-accessor
          define-condition-type
          &message make-message-condition message-condition? condition-message
          &warning make-warning warning? &serious make-serious-condition serious-condition?
          &error make-error error? &violation make-violation violation?
          &assertion make-assertion-violation assertion-violation?
          &irritants make-irritants-condition irritants-condition? condition-irritants
          &who make-who-condition who-condition? condition-who
          &non-continuable make-non-continuable-violation non-continuable-violation?
          &implementation-restriction make-implementation-restriction-violation
          implementation-restriction-violation? &lexical make-lexical-violation lexical-violation?
          &syntax make-syntax-violation syntax-violation? syntax-violation-form
          syntax-violation-subform &undefined make-undefined-violation undefined-violation?
          &i/o make-i/o-error i/o-error? &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
          i/o-error-position
          &i/o-filename make-i/o-filename-error i/o-filename-error? i/o-error-filename
          &i/o-file-protection make-i/o-file-protection-error i/o-file-protection-error?
          &i/o-file-is-read-only make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
          &i/o-file-already-exists make-i/o-file-already-exists-error i/o-file-already-exists-error?
          &i/o-file-does-not-exist make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?
          &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port
          &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
          &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char
          &format make-formatting-condition format-condition? formatted-message is-runtimes?)
  (begin

    ;;; Defining types

    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ type supertype constructor predicate (field accessor) ...)
         (define-with (type constructor predicate (parent supertype)) ((field accessor) ...) ()))))

    ;; The runtime knows these types by their uids.
    (define-syntax define-known-type
      (syntax-rules ()
        ((_ uid type supertype constructor predicate spec ...)
         (define-with (type constructor predicate (parent supertype) (nongenerative uid))
           (spec ...) ()))))

    ;; Each step makes up a name for the accessor of a simple condition's field.
    (define-syntax define-with
      (syntax-rules ()
        ((_ head ((field accessor) spec ...) (named ...))
         (define-with head (spec ...) (named ... (field accessor own-field))))
        ((_ (type constructor predicate clause ...) () ((field accessor own-field) ...))
         (begin
           (define-record-type (type constructor is-own?)
             clause ...
             (fields (immutable field own-field) ...))
           (define (predicate object) (and (component is-own? object) #t))
           (define (accessor object)
             (own-field (or (component is-own? object) (lacks 'accessor 'type object))))
           ...))))

    (define (lacks who type object) (wrong-type who "condition" type object))

    ;; The first that satisfies `wanted?`, or #f.
    (define (component wanted? object)
      (cond ((%record? object) (and (wanted? object) object))
            ((error-object? object) (first-that wanted? (components object)))
            (else #f)))

    (define (first-that wanted? items)
      (and (pair? items)
           (if (wanted? (car items)) (car items) (first-that wanted? (cdr items)))))

    (define (condition-descriptor who rtd)
      (let ((descriptor (rtd->descriptor rtd))
            (root (record-descriptor (make-simple-condition))))
        (let loop ((type descriptor))
          (cond ((eq? type root) descriptor)
                ((and type (> (vector-length type) 3)) (loop (vector-ref type 3)))
                (else (raise-expected who "a condition type" (vector-ref descriptor 0)))))))

    (define (condition-predicate rtd)
      (let* ((descriptor (condition-descriptor 'condition-predicate rtd))
             (is-own? (lambda (simple) (inherits? simple descriptor))))
        (lambda (object) (and (component is-own? object) #t))))

    (define (condition-accessor rtd own-field)
      (unless (procedure? own-field) (raise-expected 'condition-accessor "a procedure" own-field))
      (let* ((descriptor (condition-descriptor 'condition-accessor rtd))
             (is-own? (lambda (simple) (inherits? simple descriptor))))
        (lambda (object)
          (own-field (or (component is-own? object)
                         (lacks 'condition-accessor (vector-ref descriptor 0) object))))))

    ;;; The standard types

    (define-record-type (&condition make-simple-condition simple-condition?)
      (nongenerative schist:condition))

    (define-known-type schist:message &message &condition make-message-condition message-condition?
      (message condition-message))
    (define-known-type schist:irritants &irritants &condition
      make-irritants-condition irritants-condition? (irritants condition-irritants))
    (define-condition-type &who &condition make-who-condition who-condition? (who condition-who))
    (define-condition-type &warning &condition make-warning warning?)
    (define-condition-type &serious &condition make-serious-condition serious-condition?)
    (define-condition-type &error &serious make-error error?)
    (define-condition-type &violation &serious make-violation violation?)
    (define-condition-type &assertion &violation make-assertion-violation assertion-violation?)
    (define-condition-type &non-continuable &violation
      make-non-continuable-violation non-continuable-violation?)
    (define-condition-type &implementation-restriction &violation
      make-implementation-restriction-violation implementation-restriction-violation?)
    (define-known-type schist:lexical &lexical &violation make-lexical-violation lexical-violation?)
    (define-condition-type &syntax &violation make-syntax-violation syntax-violation?
      (form syntax-violation-form) (subform syntax-violation-subform))
    (define-condition-type &undefined &violation make-undefined-violation undefined-violation?)

    (define-condition-type &i/o &error make-i/o-error i/o-error?)
    (define-known-type schist:i/o-read &i/o-read &i/o make-i/o-read-error i/o-read-error?)
    (define-condition-type &i/o-write &i/o make-i/o-write-error i/o-write-error?)
    (define-condition-type &i/o-invalid-position &i/o
      make-i/o-invalid-position-error i/o-invalid-position-error? (position i/o-error-position))
    (define-known-type schist:i/o-filename &i/o-filename &i/o
      make-i/o-filename-error i/o-filename-error? (filename i/o-error-filename))
    (define-condition-type &i/o-file-protection &i/o-filename
      make-i/o-file-protection-error i/o-file-protection-error?)
    (define-condition-type &i/o-file-is-read-only &i/o-file-protection
      make-i/o-file-is-read-only-error i/o-file-is-read-only-error?)
    (define-condition-type &i/o-file-already-exists &i/o-filename
      make-i/o-file-already-exists-error i/o-file-already-exists-error?)
    (define-condition-type &i/o-file-does-not-exist &i/o-filename
      make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?)
    (define-condition-type &i/o-port &i/o make-i/o-port-error i/o-port-error? (port i/o-error-port))
    (define-condition-type &i/o-decoding &i/o-port make-i/o-decoding-error i/o-decoding-error?)
    (define-condition-type &i/o-encoding &i/o-port make-i/o-encoding-error i/o-encoding-error?
      (char i/o-encoding-error-char))

    ;; Chez's, which makes the message a control string. It carries the procedure that formats, so
    ;; that only the programs that make one have `format` in them.
    (define-condition-type &format &condition make-formatting-condition format-condition?
      (formatter condition-formatter))

    ;; The message with the irritants in it, or #f if it is not to be or cannot be formatted.
    (define (formatted-message object)
      (and (format-condition? object)
           (message-condition? object)
           ((condition-formatter object) (condition-message object) (irritants-of object))))

    (define (irritants-of object)
      (if (irritants-condition? object) (condition-irritants object) '()))

    ;;; Compound conditions

    (define (condition? object) (error-object? object))

    (define (components object)
      (cond ((%record? object) (list object))
            ((%error-components object))
            (else (%set-error-components! object (derived-components object))
                  (%error-components object))))

    (define (checked-components who object)
      (unless (condition? object) (raise-expected who "a condition" object))
      (components object))

    (define (simple-conditions object)
      (append (checked-components 'simple-conditions object) '()))

    (define (condition . conditions)
      (let* ((parts (apply append (map (lambda (part) (checked-components 'condition part))
                                       conditions)))
             (whole (compound 'error "" '() #f parts)))
        (compound (if (syntax-violation? whole) 'syntax 'error)
                  (if (message-condition? whole) (condition-message whole) "")
                  (irritants-of whole)
                  (cons (and (who-condition? whole) (condition-who whole))
                        (report-of whole parts))
                  parts)))

    (define (compound class message irritants wording parts)
      (let ((whole (%make-error class message irritants wording)))
        (%set-error-components! whole parts)
        whole))

    ;; A string, and the objects to show after it.
    (define (report-of whole parts)
      (let ((message (and (message-condition? whole) (condition-message whole)))
            (irritants (irritants-of whole))
            (details (append (forms-of whole) (parts-with-data parts))))
        (cond ((formatted-message whole) => (lambda (text) (cons text details)))
              ((and (string? message) (list? irritants)) (cons message (append irritants details)))
              (else (cons "a condition made of" (if (null? parts) '(nothing) parts))))))

    (define (forms-of whole)
      (cond ((not (syntax-violation? whole)) '())
            ((syntax-violation-subform whole)
             => (lambda (subform) (list subform 'in (syntax-violation-form whole))))
            (else (list (syntax-violation-form whole)))))

    ;; Those whose fields a report would not show otherwise.
    (define (parts-with-data parts)
      (if (null? parts)
          '()
          (let ((part (car parts)) (others (parts-with-data (cdr parts))))
            (if (or (eq? (vector-ref (record-descriptor part) 1) 0)
                    (who-condition? part) (message-condition? part) (irritants-condition? part)
                    (syntax-violation? part) (format-condition? part))
                others
                (cons part others)))))

    ;;; The components of other errors

    ;; Whether its words are the runtime's or the library's, in which the irritants end a sentence.
    (define (is-runtimes? error)
      (not (or (%record? error) (%error-wording error) (eq? (%error-class error) 'error))))

    (define (derived-components error)
      (let* ((wording (or (%error-wording error) (derived-wording error)))
             (irritants (cddr wording)))
        (append (components-of-class (%error-class error) (and (pair? irritants) (car irritants)))
                (if (car wording) (list (make-who-condition (car wording))) '())
                (list (make-message-condition (cadr wording))
                      (make-irritants-condition irritants)))))

    (define (components-of-class class culprit)
      (case class
        ((assertion) (list (make-assertion-violation)))
        ((restriction) (list (make-implementation-restriction-violation)))
        ((non-continuable) (list (make-non-continuable-violation)))
        ((undefined) (list (make-undefined-violation)))
        ((syntax) (list (make-syntax-violation culprit #f)))
        ((read) (list (make-lexical-violation) (make-i/o-read-error)))
        ((file) (list (make-i/o-filename-error culprit)))
        ((file-missing) (list (make-i/o-file-does-not-exist-error culprit)))
        ((file-exists) (list (make-i/o-file-already-exists-error culprit)))
        ((file-protected) (list (make-i/o-file-protection-error culprit)))
        ((file-read-only) (list (make-i/o-file-is-read-only-error culprit)))
        (else (list (make-error)))))

    (define (derived-wording error)
      (let ((message (error-object-message error))
            (irritants (error-object-irritants error)))
        (cond ((or (symbol? message) (not message))
               (if (and (pair? irritants) (string? (car irritants)))
                   (cons message irritants)
                   (cons message (cons "" irritants))))
              ((and (is-runtimes? error) (name-length message))
               => (lambda (end)
                    (cons (string->symbol (substring message 0 end))
                          (cons (substring message (+ end 2) (string-length message)) irritants))))
              (else (cons #f (cons message irritants))))))

    ;; A built-in procedure's message starts with its name and ": ". This is #f for any other.
    (define (name-length message)
      (let loop ((i 0))
        (and (< (+ i 1) (string-length message))
             (case (string-ref message i)
               ((#\space) #f)
               ((#\:) (and (eq? (string-ref message (+ i 1)) #\space) i))
               (else (loop (+ i 1)))))))))
