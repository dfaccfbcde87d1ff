;;; R6RS's record constructors, and their protocols. `(schist records)` explains descriptors.

(define-library (schist record-constructors)
  (import (schist core)
          (only (schist control) apply)
          (only (schist lists) append length list-tail))
  (export make-recipe recipe? recipe-descriptor recipe-parent recipe-protocol constructs?
          record-constructor)
  (begin

    ;; The parent is the recipe for the inherited fields, or #f if those are just arguments.
    (define-record-type constructor-descriptor
      (make-recipe descriptor parent protocol)
      recipe?
      (descriptor recipe-descriptor)
      (parent recipe-parent)
      (protocol recipe-protocol))

    (define (constructs? object descriptor)
      (and (recipe? object) (eq? (recipe-descriptor object) descriptor)))

    (define (recipe-size recipe) (vector-ref (recipe-descriptor recipe) 1))

    ;; Whether the arguments are just the fields.
    (define (is-plain? recipe)
      (or (not recipe)
          (and (not (recipe-protocol recipe)) (is-plain? (recipe-parent recipe)))))

    (define (record-constructor recipe)
      (unless (recipe? recipe)
        (raise-expected 'record-constructor "a record-constructor descriptor" recipe))
      (let* ((descriptor (recipe-descriptor recipe))
             (constructor (cond ((is-plain? recipe) (plain-constructor descriptor))
                                ((and (recipe-parent recipe) (in-two-steps recipe))
                                 => (recipe-protocol recipe))
                                ((recipe-parent recipe) (part-constructor descriptor recipe '()))
                                (else ((recipe-protocol recipe) (plain-constructor descriptor))))))
        (unless (procedure? constructor)
          (raise-expected 'record-constructor "a procedure from the protocol" constructor))
        constructor))

    (define (plain-constructor descriptor)
      (define size (vector-ref descriptor 1))
      (define-syntax in-line
        (syntax-rules ()
          ((_ field ...)
           (let ((record-constructor (lambda (field ...) (record descriptor field ...))))
             record-constructor))))
      (case size
        ((0) (in-line))
        ((1) (in-line a))
        ((2) (in-line a b))
        ((3) (in-line a b c))
        ((4) (in-line a b c d))
        ((5) (in-line a b c d e))
        ((6) (in-line a b c d e f))
        (else (lambda fields (%make-record descriptor (joined descriptor size fields '()))))))

    ;; What the protocol is given, if the parent takes just its fields and there are not many.
    (define (in-two-steps recipe)
      (define descriptor (recipe-descriptor recipe))
      (define inherited (recipe-size (recipe-parent recipe)))
      (define-syntax in-line
        (syntax-rules ()
          ((_ (theirs ...) ours ...)
           (lambda (theirs ...) (lambda (ours ...) (record descriptor theirs ... ours ...))))))
      (define-syntax after
        (syntax-rules ()
          ((_ . theirs)
           (case (- (recipe-size recipe) inherited)
             ((0) (in-line theirs))
             ((1) (in-line theirs a))
             ((2) (in-line theirs a b))
             ((3) (in-line theirs a b c))
             ((4) (in-line theirs a b c d))
             ((5) (in-line theirs a b c d e))
             (else #f)))))
      (and (is-plain? (recipe-parent recipe))
           (case inherited ((0) (after)) ((1) (after x)) ((2) (after x y)) (else #f))))

    ;; Takes the arguments of `recipe`, which is for `descriptor` or an ancestor, and makes the
    ;; whole record. Its subtypes have supplied the `later` fields already.
    (define (part-constructor descriptor recipe later)
      (let* ((parent (recipe-parent recipe))
             (protocol (recipe-protocol recipe))
             (own-count (- (recipe-size recipe) (if parent (recipe-size parent) 0)))
             (has-plain-parent? (is-plain? parent)))
        (define (from-fields . fields)
          (%make-record descriptor (joined descriptor (recipe-size recipe) fields later)))
        (define (finish arguments own)
          (let ((later (joined descriptor own-count own later)))
            (if has-plain-parent?
                (%make-record descriptor (joined descriptor (recipe-size parent) arguments later))
                (apply (part-constructor descriptor parent later) arguments))))
        (cond ((is-plain? recipe) from-fields)
              ((not parent) (protocol from-fields))
              (protocol (protocol (lambda arguments (lambda own (finish arguments own)))))
              (else
               (lambda arguments
                 (let ((own (last-items arguments own-count)))
                   (finish (items-before arguments own) own)))))))

    (define (last-items items count)
      (let ((excess (- (length items) count)))
        (if (< excess 0) items (list-tail items excess))))

    (define (items-before items tail)
      (if (eq? items tail) '() (cons (car items) (items-before (cdr items) tail))))

    (define (joined descriptor count fields later)
      (unless (= (length fields) count)
        (raise-assertion (%string-append (symbol->string (vector-ref descriptor 0))
                                         ": wrong number of fields: expected "
                                         (number->string count) ", but got")
                         (list (length fields))))
      (if (null? later) fields (append fields later)))))
