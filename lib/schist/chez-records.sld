;;; Chez Scheme's older ways to define records. Their transformers make up names, so using them
;;; counts as using a procedural macro.

(define-library (schist chez-records)
  (import (scheme base) (rnrs syntax-case) (rnrs records syntactic)
          (only (schist gensyms) gensym?))
  (export define-record define-structure (rename record-type-descriptor type-descriptor))
  (begin
    ;; The identifier that is spelled as all of `parts`, and is visible where `model` is.
    (define (spelled model . parts)
      (define (text part) (if (string? part) part (symbol->string (syntax->datum part))))
      (datum->syntax model (string->symbol (apply string-append (map text parts)))))

    ;; Any other type would change some values as it stored them. These are not checked.
    (define (check-types field)
      (syntax-case field ()
        ((word ... name)
         (for-each (lambda (word)
                     (unless (memq (syntax->datum word)
                                   '(mutable immutable ptr scheme-object fixnum char double
                                     double-float iptr long long-long integer-64))
                       (syntax-violation 'define-record "Schist lacks this type of field" word)))
                   #'(word ...)))
        (name #t)))

    ;; A field may have a class, and then a type.
    (define (field-name field)
      (syntax-case field ()
        ((word ... name) #'name)
        (name #'name)))

    (define (field-clause record prefix field)
      (check-types field)
      (let* ((name (field-name field)) (accessor (spelled record prefix name)))
        (syntax-case field ()
          ((class . _) (eq? (syntax->datum #'class) 'immutable) #`(immutable #,name #,accessor))
          (_ #`(mutable #,name #,accessor #,(spelled record "set-" prefix name "!"))))))

    (define (option options key usual)
      (syntax-case options ()
        (() usual)
        (((word value) . rest)
         (if (eq? (syntax->datum #'word) key) #'value (option #'rest key usual)))))

    (define (record-definition name parents given computed options)
      (define prefix
        (syntax->datum
          (option options 'prefix (string-append (symbol->string (syntax->datum name)) "-"))))
      (with-syntax (((field ...) given) (((extra init) ...) computed))
        (with-syntax (((clause ...) (map (lambda (field) (field-clause name prefix field))
                                         #'(field ... extra ...)))
                      ((formal ...) (map field-name #'(field ...)))
                      ((other ...) (map field-name #'(extra ...)))
                      (maker (option options 'constructor (spelled name "make-" name)))
                      (tester (option options 'predicate (spelled name name "?"))))
          #`(define-record-type (#,name maker tester)
              (fields clause ...)
              #,(if (gensym? (syntax->datum name)) #`(nongenerative #,name) #'(nongenerative))
              #,@(map (lambda (name) #`(parent #,name)) parents)
              #,@(cond ((null? #'(extra ...)) '())
                       ((null? parents)
                        #'((protocol (lambda (new)
                                       (lambda (formal ...)
                                         (let* ((other init) ...) (new formal ... other ...)))))))
                       (else (syntax-violation 'define-record
                                               "a record with a parent cannot have computed fields"
                                               name)))))))

    (define-syntax define-record
      (lambda (form)
        (define (finish name parents rest)
          (syntax-case rest ()
            ((given) (record-definition name parents #'given '() '()))
            ((given computed) (record-definition name parents #'given #'computed '()))
            ((given computed options) (record-definition name parents #'given #'computed #'options))
            (_ (syntax-violation #f "invalid syntax" form))))
        (syntax-case form ()
          ((_ name base . rest) (identifier? #'base) (finish #'name (list #'base) #'rest))
          ((_ name . rest) (identifier? #'name) (finish #'name '() #'rest)))))

    ;; A structure is a vector that starts with its name.
    (define-syntax define-structure
      (lambda (form)
        (syntax-case form ()
          ((keyword (name field ...)) #'(keyword (name field ...) ()))
          ((_ (name field ...) ((extra init) ...))
           (let* ((all #'(field ... extra ...)) (size (+ (length all) 1)))
             #`(begin
                 (define (#,(spelled #'name "make-" #'name) field ...)
                   (let* ((extra init) ...) (vector 'name field ... extra ...)))
                 (define (#,(spelled #'name #'name "?") x)
                   (and (vector? x) (= (vector-length x) #,size) (eq? (vector-ref x 0) 'name)))
                 #,@(map (lambda (one)
                           (let ((index (- size (length (memq one all)))))
                             #`(begin
                                 (define (#,(spelled #'name #'name "-" one) x) (vector-ref x #,index))
                                 (define (#,(spelled #'name "set-" #'name "-" one "!") x value)
                                   (vector-set! x #,index value)))))
                         all)))))))))
