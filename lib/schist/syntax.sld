;;; Syntax objects, and the procedures that `syntax-case` and `syntax` expand into calls of.
;;;
;;; A syntax object wraps a datum, which may hold more of them. A symbol in the datum is an identifier
;;; with the context of the innermost wrapper. A context is a vector that the expander makes:
;;;
;;;   #(colour mark unit scope maker)                  for the input of a transformer
;;;   #(colour mark unit scope maker library place)    for a template
;;;
;;; Identifiers of one colour can bind each other. A place is (file start end), or #f.
;;;
;;;   pattern  = #t | slot | () | (pattern . pattern) | #(literal name context) | #(constant datum)
;;;            | #(vector pattern) | #(repeat pattern after first-slot end-slot after-count)
;;;   template = slot | name | () | (template . template) | #(constant datum context)
;;;            | #(vector template) | #(repeat row after (slot ...))
;;;
;;; There a context is a position in a vector of them, and a bare name has the first.

(define-library (schist syntax)
  (import (scheme base)
          (only (schist core) raise-expected record-descriptor syntax-case syntax)
          (only (schist conditions) condition make-who-condition make-message-condition
                make-syntax-violation)
          (only (rnrs hashtables) make-eq-hashtable hashtable-ref hashtable-set!)
          (only (schist gensyms) gensym))
  (export syntax-match syntax-fill syntax-mismatch syntax->list syntax->vector
          identifier? bound-identifier=? free-identifier=? syntax->datum datum->syntax
          generate-temporaries syntax-violation with-syntax make-variable-transformer
          variable-transformer? variable-transformer-procedure make-compile-time-value
          compile-time-value? compile-time-value-value
          wrap rewrap is-labelled? map-graph syntax? syntax-datum syntax-context syntax-span syntax-descriptor
          syntax-place source-text use-expander! symbols-are-identifiers definition-context
          compiled-bindings)
  (begin
    ;; `runtime/eval/syntax.rs` knows these fields. Only a part of a macro's use has the last.
    (define-record-type syntax-object
      (make-syntax datum span context part)
      syntax?
      (datum syntax-datum)
      (span syntax-span)
      (context syntax-context)
      (part syntax-part))

    (define (syntax-descriptor) (record-descriptor (wrap #f #f)))

    (define (wrap datum context) (make-syntax datum #f context #f))

    ;; Another datum in the place of that of `old`.
    (define (rewrap old datum) (make-syntax datum (syntax-span old) (syntax-context old) #f))

    ;; `x`, which was inside a wrapper with this context, or none.
    (define (within x context)
      (if (and context (not (syntax? x))) (wrap x context) x))

    (define-record-type variable-transformer
      (variable-transformer-of procedure)
      variable-transformer?
      (procedure variable-transformer-procedure))

    (define (make-variable-transformer procedure)
      (unless (procedure? procedure)
        (raise-expected 'make-variable-transformer "a procedure" procedure))
      (variable-transformer-of procedure))

    (define-record-type compile-time-value
      (make-compile-time-value value)
      compile-time-value?
      (value compile-time-value-value))

    ;;; What only an expander knows

    (define comparison (list (lambda (name context other-name other-context) (eq? name other-name))))
    (define place-finder (list (lambda (span) #f)))
    (define text-finder (list (lambda (file) #f)))

    (define (use-expander! same-binding? place-of text-of)
      (set-car! comparison same-binding?)
      (set-car! place-finder place-of)
      (set-car! text-finder text-of))

    (define (syntax-place x)
      (cond ((syntax-span x) => (car place-finder))
            ((> (vector-length (syntax-context x)) 6) (vector-ref (syntax-context x) 6))
            (else #f)))

    (define (source-text file) ((car text-finder) file))

    ;;; Bindings

    ;; The compiler gives this a row for each context of the templates that are in the program:
    ;;
    ;;   #(mark unit scope local top-level)
    ;;
    ;; The last two pair names with tags, which are the same for the same binding. A name that is in
    ;; neither is its own tag.
    (define compiled-bindings '())

    (define (row-of context)
      (let loop ((rows (if (eq? (vector-ref context 4) 0) compiled-bindings '())))
        (cond ((null? rows) #f)
              ((and (eq? (vector-ref (car rows) 0) (vector-ref context 1))
                    (eq? (vector-ref (car rows) 1) (vector-ref context 2))
                    (eq? (vector-ref (car rows) 2) (vector-ref context 3)))
               (car rows))
              (else (loop (cdr rows))))))

    (define (local-entry name row) (and row (assq name (vector-ref row 3))))

    (define (tag-of name row)
      (cond ((or (local-entry name row) (assq name (vector-ref row 4))) => cdr)
            (else name)))

    (define (same-binding? name context other-name other-context)
      (let ((row (row-of context)) (other-row (row-of other-context)))
        (cond ((and row other-row) (eq? (tag-of name row) (tag-of other-name other-row)))
              ((or (local-entry name row) (local-entry other-name other-row)) #f)
              (else ((car comparison) name context other-name other-context)))))

    ;;; Identifiers

    ;; Its car is the context of the definition of the macro whose transformer was last called.
    (define definition-context (list #f))

    ;; True while a transformer runs that is given its identifiers as symbols.
    (define symbols-are-identifiers (make-parameter #f))

    (define (identifier? x)
      (if (syntax? x)
          (symbol? (syntax-datum x))
          (and (symbol? x) (symbols-are-identifiers))))

    (define (check-identifier who x)
      (unless (and (syntax? x) (symbol? (syntax-datum x))) (raise-expected who "an identifier" x)))

    (define (bound-identifier=? a b)
      (check-identifier 'bound-identifier=? a)
      (check-identifier 'bound-identifier=? b)
      (and (eq? (syntax-datum a) (syntax-datum b))
           (eq? (vector-ref (syntax-context a) 0) (vector-ref (syntax-context b) 0))))

    (define (free-identifier=? a b)
      (check-identifier 'free-identifier=? a)
      (check-identifier 'free-identifier=? b)
      (same-binding? (syntax-datum a) (syntax-context a) (syntax-datum b) (syntax-context b)))

    (define (generate-temporaries items)
      (let ((context (syntax-context (syntax here))))
        (map (lambda (item) (wrap (gensym "t") context))
             (as-list 'generate-temporaries items))))

    ;;; Data

    (define (datum->syntax identifier datum)
      (check-identifier 'datum->syntax identifier)
      (within datum (syntax-context identifier)))

    ;; Whether `x` is a constant with a datum label, from a macro's use. It may be circular.
    (define (is-labelled? x)
      (let ((datum (syntax-datum x)))
        (and (syntax-part x)
             (cond ((pair? datum) (not (syntax? (car datum))))
                   ((vector? datum)
                    (and (> (vector-length datum) 0) (not (syntax? (vector-ref datum 0)))))
                   (else #f)))))

    (define (syntax->datum x)
      (let ((datum (if (syntax? x) (syntax-datum x) x)))
        (if (or (pair? datum) (vector? datum)) (strip x (make-eq-hashtable)) datum)))

    (define (strip x copies)
      (cond ((not (syntax? x)) (map-graph (lambda (part) (strip part copies)) x copies))
            ((is-labelled? x) (syntax-datum x))
            (else (strip (syntax-datum x) copies))))

    ;; `x` with what `change` makes of each item, or `x` itself if those are the same. The table of
    ;; `copies` keeps sharing and cycles: a copy is in it before its items are made.
    (define (map-graph change x copies)
      (define (unless-same copy is-same)
        (when is-same (hashtable-set! copies x x))
        (if is-same x copy))
      (cond ((not (or (pair? x) (vector? x))) x)
            ((hashtable-ref copies x #f))
            ((pair? x)
             (let ((copy (cons #f #f)))
               (hashtable-set! copies x copy)
               (set-car! copy (change (car x)))
               (set-cdr! copy (change (cdr x)))
               (unless-same copy (and (eq? (car copy) (car x)) (eq? (cdr copy) (cdr x))))))
            (else
             (let ((copy (make-vector (vector-length x))))
               (hashtable-set! copies x copy)
               (do ((index 0 (+ index 1))
                    (is-same #t (and is-same (eq? (vector-ref copy index) (vector-ref x index)))))
                   ((= index (vector-length x)) (unless-same copy is-same))
                 (vector-set! copy index (change (vector-ref x index))))))))

    (define (as-list who whole)
      (when (< (pair-count whole) 0) (raise-expected who "a list" (syntax->datum whole)))
      (let loop ((x whole) (context #f))
        (cond ((pair? x) (cons (within (car x) context) (loop (cdr x) context)))
              ((null? x) '())
              ((syntax? x) (loop (syntax-datum x) (syntax-context x)))
              (else (raise-expected who "a list" (syntax->datum whole))))))

    (define (syntax->list x) (as-list 'syntax->list x))

    (define (syntax->vector x)
      (syntax-case x ()
        (#(item ...) (list->vector (syntax (item ...))))
        (_ (raise-expected 'syntax->vector "a vector" (syntax->datum x)))))

    ;;; Patterns

    ;; A vector of what the `count` variables have matched, or #f.
    (define (syntax-match x pattern contexts count)
      (let ((slots (if (eq? count 0) '#() (make-vector count '()))))
        (and (match x #f pattern contexts slots) slots)))

    (define (match x context pattern contexts slots)
      (cond ((eq? pattern #t))
            ((exact-integer? pattern) (vector-set! slots pattern (within x context)) #t)
            ((syntax? x) (match (syntax-datum x) (syntax-context x) pattern contexts slots))
            ((pair? pattern)
             (and (pair? x)
                  (match (car x) context (car pattern) contexts slots)
                  (match (cdr x) context (cdr pattern) contexts slots)))
            ((null? pattern) (null? x))
            (else
             (let ((first (vector-ref pattern 1)))
               (case (vector-ref pattern 0)
                 ((literal)
                  (and (symbol? x)
                       context
                       (same-binding? x context first (vector-ref contexts (vector-ref pattern 2)))))
                 ((repeat) (match-repeat x context pattern contexts slots))
                 ((vector) (and (vector? x) (match (vector->list x) context first contexts slots)))
                 (else (equal? x first)))))))

    ;; -1 if `x` is circular. `mark` is the pair at the latest count that was a power of two.
    (define (pair-count x)
      (let loop ((x x) (count 0) (mark #f) (next 1))
        (cond ((syntax? x) (loop (syntax-datum x) count mark next))
              ((not (pair? x)) count)
              ((eq? x mark) -1)
              ((= count next) (loop (cdr x) (+ count 1) x (* next 2)))
              (else (loop (cdr x) (+ count 1) mark next)))))

    (define (match-repeat x context pattern contexts slots)
      (let* ((first (vector-ref pattern 3))
             (end (vector-ref pattern 4))
             (columns (make-vector (- end first) '())))
        (let loop ((x x) (context context) (left (- (pair-count x) (vector-ref pattern 5))))
          (cond ((eq? left 0)
                 (do ((slot first (+ slot 1)))
                     ((eq? slot end) (match x context (vector-ref pattern 2) contexts slots))
                   (vector-set! slots slot (reverse (vector-ref columns (- slot first))))))
                ((syntax? x) (loop (syntax-datum x) (syntax-context x) left))
                ((and (> left 0) (match (car x) context (vector-ref pattern 1) contexts slots))
                 (do ((slot first (+ slot 1)))
                     ((eq? slot end) (loop (cdr x) context (- left 1)))
                   (vector-set! columns (- slot first)
                                (cons (vector-ref slots slot) (vector-ref columns (- slot first))))))
                (else #f)))))

    (define-syntax with-syntax
      (syntax-rules ()
        ((_ ((pattern value)) first rest ...)
         (syntax-case value () (pattern (let () first rest ...))))
        ((_ ((pattern value) ...) first rest ...)
         (syntax-case (list value ...) () ((pattern ...) (let () first rest ...))))))

    ;;; Templates

    ;; Each use of a variable has a slot of its own, which an ellipsis steps through a list.
    (define (syntax-fill template contexts slots)
      (cond ((pair? template)
             (let ((first (syntax-fill (car template) contexts slots)))
               (cons first (syntax-fill (cdr template) contexts slots))))
            ((symbol? template) (wrap template (vector-ref contexts 0)))
            ((null? template) '())
            ((not (vector? template)) (vector-ref slots template))
            (else
             (let ((first (vector-ref template 1)))
               (case (vector-ref template 0)
                 ((constant) (wrap first (vector-ref contexts (vector-ref template 2))))
                 ((vector) (list->vector (syntax-fill first contexts slots)))
                 (else (fill-repeat first (vector-ref template 3) contexts slots
                                    (syntax-fill (vector-ref template 2) contexts slots))))))))

    (define (fill-repeat row stepped contexts slots after)
      (let* ((columns (map (lambda (slot) (vector-ref slots slot)) stepped))
             (count (length (car columns))))
        (define (store! items)
          (for-each (lambda (slot item) (vector-set! slots slot item)) stepped items))
        (for-each (lambda (column)
                    (unless (= (length column) count)
                      (syntax-violation 'syntax "the parts that a template repeats together differ in length"
                                        columns)))
                  (cdr columns))
        (if (equal? row stepped)
            (if (null? (cdr row))
                (append (car columns) after)
                (append (apply append (apply map list columns)) after))
            (let loop ((left columns))
              (cond ((null? (car left)) (store! columns) after)
                    (else (store! (map car left))
                          (let ((items (syntax-fill row contexts slots)))
                            (append items (loop (map cdr left))))))))))

    ;; What `syntax-rules` and `identifier-syntax` are as expressions.
    (define-syntax syntax-rules-procedure
      (syntax-rules ()
        ((_ (literal ...) ((keyword . pattern) fender ... template) ...)
         (lambda (form)
           (syntax-case form (literal ...)
             ((ignored . pattern) fender ... (syntax template)) ...)))))

    (define-syntax identifier-syntax-procedure
      (syntax-rules (set!)
        ((_ template)
         (lambda (form)
           (syntax-case form ()
             ((_ . operands) (syntax (template . operands)))
             (_ (syntax template)))))
        ((_ (name template) ((set! assigned value) assignment))
         (make-variable-transformer
           (lambda (form)
             (syntax-case form (set!)
               ((set! assigned value) (syntax assignment))
               ((name . operands) (syntax (template . operands)))
               (name (syntax template))))))))

    ;;; Faults

    (define (keyword-of form)
      (syntax-case form ()
        ((head . _) (identifier? (syntax head)) (syntax->datum (syntax head)))
        (_ (and (identifier? form) (syntax->datum form)))))

    (define (syntax-violation who message form . subform)
      (unless (or (not who) (symbol? who) (string? who))
        (raise-expected 'syntax-violation "a symbol, a string or #f" who))
      (unless (string? message) (raise-expected 'syntax-violation "a string" message))
      (let ((who (or who (keyword-of form)))
            (rest (condition (make-message-condition message)
                             (make-syntax-violation form (and (pair? subform) (car subform))))))
        (raise (if who (condition (make-who-condition who) rest) rest))))

    (define (syntax-mismatch form) (syntax-violation #f "invalid syntax" form))))
