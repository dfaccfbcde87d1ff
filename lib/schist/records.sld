;;; R6RS's record types.
;;;
;;; A record's first word is its *descriptor*, a vector. R7RS's is `#(name size)`, or
;;; `#(name size opaque)` in the library. R6RS's is
;;;
;;;     #(name size opaque? parent sealed? uid fields rtd ancestor ...)
;;;
;;; The size counts inherited fields, which come first. The parent is a descriptor or #f, and
;;; `fields` is a vector of this type's own `(mutable name)` and `(immutable name)`. The
;;; ancestors start at the root. So a type has the same slot in all of its descendants, which is the
;;; first that it lacks itself, and one comparison tests for it.
;;;
;;; The collector trusts descriptors, so programs never see one. They get an *rtd*, which wraps it.

(define-library (schist records)
  (import (schist core)
          (only (schist equality) equal?)
          (only (schist hash-tables) make-table make-notes find-entry add-entry! table-entries
                entry-value)
          (only (schist lists) list? length memq)
          (only (schist vectors) vector-map vector-append)
          (schist record-constructors))
  (export descriptor-for descriptor-again descriptor->rtd rtd->descriptor inherits? check-inherits wrong-type
          fields-of is-shared? is-of-r7rs?
          make-record-type-descriptor record-type-descriptor? make-record-constructor-descriptor
          record-constructor record-predicate record-accessor record-mutator
          record? record-rtd record-type-name record-type-parent record-type-uid
          record-type-generative? record-type-sealed? record-type-opaque? record-type-field-names
          record-field-mutable? rtd-writer set-rtd-writer!)
  (begin

    ;;; Descriptors

    (define (slot descriptor index default)
      (if (< index (vector-length descriptor)) (vector-ref descriptor index) default))

    (define (name-of descriptor) (vector-ref descriptor 0))
    (define (size-of descriptor) (vector-ref descriptor 1))
    (define (is-opaque? descriptor) (and (slot descriptor 2 #f) #t))
    (define (parent-of descriptor) (slot descriptor 3 #f))
    (define (uid-of descriptor) (slot descriptor 5 #f))

    ;; The procedures of an R7RS type accept only that very type.
    (define (is-sealed? descriptor) (slot descriptor 4 #t))

    (define (inherited-count descriptor)
      (let ((parent (parent-of descriptor)))
        (if parent (size-of parent) 0)))

    ;; An R7RS type does not keep the names of its fields. These stand in for them in messages.
    (define (fields-of descriptor)
      (or (slot descriptor 6 #f)
          (do ((fields (make-vector (size-of descriptor)))
               (i 0 (+ i 1)))
              ((= i (vector-length fields)) fields)
            (let ((name (%string-append "field-" (number->string i))))
              (vector-set! fields i (list 'immutable (string->symbol name)))))))

    (define (remembered table key make)
      (let ((entry (find-entry table key #f)))
        (if entry
            (entry-value (table-entries table) entry)
            (let ((value (make)))
              (add-entry! table key #f value)
              value))))

    (define descriptors-by-uid (make-table 'eq eq? #f))

    ;; One made here holds its rtd, so that both can be collected. Any other may be a constant, and
    ;; has #t there.
    (define rtd-slot 7)

    (define (is-made-here? descriptor) (not (eq? (slot descriptor rtd-slot #t) #t)))

    (define (is-of-r7rs? descriptor) (not (slot descriptor 6 #f)))

    ;; Whether `descriptor-for` would find it again by its uid.
    (define (is-shared? descriptor)
      (and (uid-of descriptor) (is-made-here? descriptor)))

    (define (descriptor-for name parent uid sealed? opaque? fields)
      (when (and parent (is-sealed? parent))
        (raise-expected 'make-record-type-descriptor "a parent type that is not sealed"
                        (name-of parent)))
      (let* ((own (vector name (+ (if parent (size-of parent) 0) (vector-length fields))
                          (if opaque? #t (and parent (is-opaque? parent)))
                          parent (and sealed? #t) uid fields #f))
             (new (if parent
                      (vector-append own (vector-copy parent (+ rtd-slot 1)) (vector parent))
                      own))
             (known (if uid (remembered descriptors-by-uid uid (lambda () new)) new)))
        (unless (and (eq? (parent-of known) parent)
                     (eq? (is-sealed? known) (is-sealed? new))
                     (eq? (is-opaque? known) (is-opaque? new))
                     (equal? (vector-ref known 6) fields))
          (raise-assertion "make-record-type-descriptor: a different record type has the uid"
                           (list uid)))
        known))

    ;; For a nongenerative definition that may run many times. Its `memo` holds what it got last.
    (define (descriptor-again memo name parent uid sealed? opaque? fields)
      (let ((last (vector-ref memo 0)))
        (unless (and last (eq? (parent-of last) parent))
          (vector-set! memo 0 (descriptor-for name parent uid sealed? opaque? fields)))
        (vector-ref memo 0)))

    (define (inherits? object descriptor)
      (and (%record? object)
           (let ((type (record-descriptor object)))
             (or (eq? type descriptor)
                 (let ((place (vector-length descriptor)))
                   (and (< place (vector-length type))
                        (eq? (vector-ref type place) descriptor)))))))

    (define (check-inherits object descriptor who)
      (unless (inherits? object descriptor) (wrong-type who "record" (name-of descriptor) object)))

    ;; `raise-expected` would put a library procedure's name in place of `who`, which is the user's.
    (define (wrong-type who noun type object)
      (raise-assertion (%string-append (symbol->string who) ": expected a " noun
                                       (%string-append " of type " (symbol->string type)
                                                       ", but got"))
                       (list object)))

    ;;; Rtds

    (define-record-type record-type
      (make-rtd descriptor writer)
      record-type-descriptor?
      (descriptor rtd-descriptor)
      ;; What `record-writer` has set, or #f.
      (writer rtd-writer set-rtd-writer!))

    ;; For the other descriptors, which may be constants.
    (define rtds-by-descriptor (make-notes))

    (define (descriptor->rtd descriptor)
      (cond ((not (is-made-here? descriptor))
             (remembered rtds-by-descriptor descriptor (lambda () (make-rtd descriptor #f))))
            ((vector-ref descriptor rtd-slot))
            (else (vector-set! descriptor rtd-slot (make-rtd descriptor #f))
                  (vector-ref descriptor rtd-slot))))

    (define (unwrapped who rtd)
      (unless (record-type-descriptor? rtd) (raise-expected who "a record-type descriptor" rtd))
      (rtd-descriptor rtd))

    (define (rtd->descriptor rtd) (unwrapped 'define-record-type rtd))

    ;;; The procedural layer

    (define (make-record-type-descriptor name parent uid sealed? opaque? fields)
      (define who 'make-record-type-descriptor)
      (define (copy-field field)
        (unless (and (list? field) (= (length field) 2)
                     (memq (car field) '(mutable immutable)) (symbol? (cadr field)))
          (raise-expected who "(mutable name) or (immutable name)" field))
        (list (car field) (cadr field)))
      (unless (symbol? name) (raise-expected who "a symbol" name))
      (unless (or (not uid) (symbol? uid)) (raise-expected who "a symbol or #f" uid))
      (unless (vector? fields) (raise-expected who "a vector of fields" fields))
      (descriptor->rtd (descriptor-for name (and parent (unwrapped who parent)) uid sealed? opaque?
                                       (vector-map copy-field fields))))

    (define (make-record-constructor-descriptor rtd parent protocol)
      (define who 'make-record-constructor-descriptor)
      (unless (or (not protocol) (procedure? protocol))
        (raise-expected who "a procedure or #f" protocol))
      (let* ((descriptor (unwrapped who rtd))
             (parent-type (parent-of descriptor)))
        (unless (or (not parent) (constructs? parent parent-type))
          (raise-expected who "a constructor descriptor of the parent type, or #f" parent))
        (make-recipe descriptor
                     (or parent (and parent-type (make-recipe parent-type #f #f)))
                     protocol)))

    (define (record-predicate rtd)
      (let ((descriptor (unwrapped 'record-predicate rtd)))
        (lambda (object) (inherits? object descriptor))))

    (define (field-of who descriptor index)
      (let ((fields (fields-of descriptor)))
        (unless (and (fixnum? index) (< -1 index (vector-length fields)))
          (raise-expected who "the index of one of the type's own fields" index))
        (vector-ref fields index)))

    ;; An in-line access needs a constant index.
    (define-syntax at-index
      (syntax-rules ()
        ((_ index descriptor who (record value ...) in-line service (known ...))
         (case index
           ((known) (lambda (record value ...)
                      (check-inherits record descriptor who)
                      (in-line record known value ...)))
           ...
           (else (lambda (record value ...)
                   (check-inherits record descriptor who)
                   (service record index value ...)))))))

    (define (record-accessor rtd index)
      (let* ((descriptor (unwrapped 'record-accessor rtd))
             (who (cadr (field-of 'record-accessor descriptor index)))
             (index (+ (inherited-count descriptor) index)))
        (at-index index descriptor who (record) record-ref %record-ref (0 1 2 3 4 5))))

    (define (record-mutator rtd index)
      (let* ((descriptor (unwrapped 'record-mutator rtd))
             (field (field-of 'record-mutator descriptor index))
             (who (cadr field))
             (index (+ (inherited-count descriptor) index)))
        (unless (eq? (car field) 'mutable) (raise-expected 'record-mutator "a mutable field" who))
        (at-index index descriptor who (record value) record-set! %record-set! (0 1 2 3 4 5))))

    ;;; Inspection

    (define (record? object)
      (and (%record? object) (not (is-opaque? (record-descriptor object)))))

    (define (record-rtd record)
      (unless (record? record) (raise-expected 'record-rtd "a record that is not opaque" record))
      (descriptor->rtd (record-descriptor record)))

    (define (record-type-name rtd) (name-of (unwrapped 'record-type-name rtd)))
    (define (record-type-uid rtd) (uid-of (unwrapped 'record-type-uid rtd)))
    (define (record-type-generative? rtd) (not (uid-of (unwrapped 'record-type-generative? rtd))))
    (define (record-type-sealed? rtd) (is-sealed? (unwrapped 'record-type-sealed? rtd)))
    (define (record-type-opaque? rtd) (is-opaque? (unwrapped 'record-type-opaque? rtd)))

    (define (record-type-parent rtd)
      (let ((parent (parent-of (unwrapped 'record-type-parent rtd))))
        (and parent (descriptor->rtd parent))))

    (define (described who rtd)
      (let ((descriptor (unwrapped who rtd)))
        (when (is-of-r7rs? descriptor)
          (raise-expected who "a record type of R6RS's, which describes its fields"
                          (name-of descriptor)))
        descriptor))

    (define (record-type-field-names rtd)
      (vector-map cadr (fields-of (described 'record-type-field-names rtd))))

    (define (record-field-mutable? rtd index)
      (let ((who 'record-field-mutable?))
        (eq? (car (field-of who (described who rtd) index)) 'mutable)))))
