;;; Shapes, which are the formats of Chez Scheme's `pretty-format`.
;;;
;;; | Shape | Is for |
;;; |---|---|
;;; | `var`, `'name`, any other symbol | A symbol, that symbol, anything |
;;; | `(read-macro "mark" x)` | A form that is abbreviated, as `'x` is |
;;; | `(alt shape ...)` | Whichever suits best |
;;; | `(shape ...)`, `(bracket shape ...)` | A list. `...` repeats the last shape |
;;;
;;; In a list, a *tab* comes wherever the line may break. It is the indentation, or #f for the standard
;;; one. `(fill tab shape ...)` breaks only when the line is full.

(define-library (schist shapes)
  (import (scheme base) (only (schist core) fixnum?))
  (export shape? abbreviation abbreviating-shape standard-shape bracketed? is-list-shape?
          next-gap next-shape later-shapes best-choice)
  (begin
    (define (tab? item) (or (not item) (fixnum? item)))
    (define (starts-with? shape keyword) (and (pair? shape) (eq? (car shape) keyword)))
    (define (bracketed? shape) (starts-with? shape 'bracket))

    (define (is-list-shape? shape)
      (and (pair? shape) (not (memq (car shape) '(quote read-macro)))))

    (define (shape? shape)
      (define (items? items)
        (cond ((null? items) #t)
              ((starts-with? items 'fill)
               (and (= (length items) 4) (tab? (cadr items)) (repeats? (cdr items))
                    (items? (cdr items))))
              ((tab? (car items))
               (and (pair? (cdr items)) (not (tab? (cadr items))) (items? (cdr items))))
              (else (and (shape? (car items)) (or (repeats? items) (items? (cdr items)))))))
      (cond ((symbol? shape) (not (memq shape '(... fill))))
            ((not (list? shape)) #f)
            ((starts-with? shape 'read-macro) (and (= (length shape) 3) (string? (cadr shape))))
            ((starts-with? shape 'alt) (and (pair? (cdr shape)) (not (memq #f (map shape? shape)))))
            (else (items? shape))))

    ;;; Going through the items of a list

    (define (items-of shape)
      (cond ((bracketed? shape) (cdr shape))
            ((is-list-shape? shape) shape)
            (else '())))

    (define (without-gap items)
      (cond ((null? items) '(x ...))
            ((starts-with? items 'fill) (cddr items))
            ((tab? (car items)) (cdr items))
            (else items)))

    ;; Whether the next shape is for all the items that are left.
    (define (repeats? items)
      (let ((after (cdr (without-gap items))))
        (equal? (if (and (pair? after) (tab? (car after))) (cdr after) after) '(...))))

    ;; What comes before the next item: `space`, a tab, or a list of the tab for filling.
    (define (next-gap shape)
      (let ((items (items-of shape)))
        (cond ((null? items) #f)
              ((starts-with? items 'fill) (list (cadr items)))
              ((tab? (car items)) (car items))
              (else 'space))))

    (define (next-shape shape) (car (without-gap (items-of shape))))

    ;; `bracket` is put first so that no item's shape is taken for a keyword.
    (define (later-shapes shape)
      (let* ((items (items-of shape)) (rest (without-gap items)))
        (cons 'bracket
              (cond ((not (repeats? items)) (cdr rest))
                    ((tab? (cadr rest)) (list (cadr rest) (car rest) '...))
                    (else items)))))

    ;;; Choosing

    ;; How badly `object` suits `shape`, from 0 to 1. What comes earlier counts for more.
    (define (misfit shape object)
      (define (unless-so suits?) (if suits? 0 1))
      (cond ((symbol? shape) (unless-so (or (symbol? object) (not (eq? shape 'var)))))
            ((starts-with? shape 'quote) (unless-so (eq? object (cadr shape))))
            ((starts-with? shape 'read-macro) (unless-so (abbreviation shape object)))
            ((starts-with? shape 'alt) (misfit (best-choice shape object) object))
            ((null? (items-of shape)) (unless-so (null? object)))
            ((repeats? (items-of shape))
             (if (list? object)
                 (/ (apply + (map (lambda (item) (misfit (next-shape shape) item)) object))
                    (+ (length object) 1))
                 1))
            ((pair? object)
             (/ (+ (misfit (next-shape shape) (car object))
                   (misfit (later-shapes shape) (cdr object)))
                3))
            (else 1)))

    (define (best-choice shape object)
      (define (better left right) (if (< (misfit right object) (misfit left object)) right left))
      (if (starts-with? shape 'alt)
          (do ((others (cddr shape) (cdr others))
               (best (cadr shape) (better best (car others))))
              ((null? others) (best-choice best object)))
          shape))

    ;;; Abbreviations

    (define (abbreviating-shape keyword)
      (cond ((assq keyword '((quote . "'") (quasiquote . "`") (unquote . ",")
                             (unquote-splicing . ",@") (syntax . "#'") (quasisyntax . "#`")
                             (unsyntax . "#,") (unsyntax-splicing . "#,@")))
             => (lambda (entry) (list 'read-macro (cdr entry) 'x)))
            (else #f)))

    ;; A pair of the mark and the datum after it, if `shape` abbreviates `form`.
    (define (abbreviation shape form)
      (let ((size (and (starts-with? shape 'read-macro) (list? form) (length form))))
        (cond ((not (memv size '(2 3))) #f)
              ((not (eq? (car form) '$primitive)) (and (= size 2) (cons (cadr shape) (cadr form))))
              ((not (symbol? (list-ref form (- size 1)))) #f)
              ((= size 2) (cons (cadr shape) (cadr form)))
              ((assv (cadr form) '((2 . "#2%") (3 . "#3%")))
               => (lambda (entry) (cons (cdr entry) (list-ref form 2))))
              (else #f))))

    ;;; The shapes that keywords start with

    (define clauses '(_ #f (alt (bracket test '=> 0 exp) (bracket test 0 exp ...)) ...))

    (define (standard-shape keyword)
      (case keyword
        (($primitive) '(read-macro "#%" x))
        ((meta) '(meta))
        ((and) '(_ e 4 ...))
        ((or) '(_ exp 3 ...))
        ((if) '(_ exp 3 exp ...))
        ((alias) '(_ x y))
        ((datum delay endianness) '(_ x))
        ((begin critical-section with-interrupts-disabled) '(_ #f e ...))
        ((when unless set! rec define-property with-mutex
          error errorf warning warningf assertion-violation assertion-violationf)
         '(_ x #f e ...))
        ((struct union bits) '(_ #f (bracket x ...) ...))
        ((define-enumeration define-record-type define-ftype array endian) '(_ x #f ...))
        ((define lambda define-values trace-define) '(_ (fill 0 x ...) #f e ...))
        ((trace-lambda) '(_ name (fill 0 x ...) #f e ...))
        ((define-syntax trace-define-syntax library eval-when) '(_ (x ...) #f e ...))
        ((with-implicit) '(_ (x 0 ...) #f e ...))
        ((let)
         '(alt (let ((bracket x e) 0 ...) #f e #f e ...)
               (let var ((bracket x e) 0 ...) #f e #f e ...)))
        ((let* letrec letrec* let-syntax letrec-syntax fluid-let fluid-let-syntax with with-syntax)
         '(_ ((bracket x e) 0 ...) #f e ...))
        ((trace-let) '(_ name ((bracket x e) 0 ...) #f e ...))
        ((let-values let*-values) '(_ ((bracket (x ...) 0 e) 0 ...) #f e ...))
        ((parameterize) '(_ ((bracket x 0 e) 0 ...) #f e ...))
        ((do trace-do) '(_ ((bracket x ...) 0 ...) 3 (e1 0 ...) #f e ...))
        ((cond exclusive-cond meta-cond) clauses)
        ((guard) `(_ ,clauses #f e ...))
        ((case) '(_ exp #f (bracket (fill 0 k ...) 0 e ...) ...))
        ((case-lambda) '(_ #f (bracket (fill 0 x ...) 0 e ...) ...))
        ((record-case) '(_ exp #f (bracket tag (x 0 ...) 0 exp ...) ...))
        ((match) '(_ x #f (bracket e 0 ...) ...))
        ((syntax-case) '(_ exp (fill 0 lit ...) #f (bracket pat 0 e ...) ...))
        ((syntax-rules) '(_ (fill 0 lit ...) #f (bracket pat 0 e ...) ...))
        ((identifier-syntax) '(alt (_ #f (bracket x x) #f (bracket x x)) (_ x)))
        ((define-structure) '(_ (x 0 ...) #f ((bracket x 0 ...) 0 ...)))
        ((define-record)
         '(alt (_ var (x 0 ...) #f ((bracket x y) 0 ...) #f ((bracket x y ...) ...))
               (_ var var (x 0 ...) #f ((bracket x y) 0 ...) #f ((bracket x y ...) ...))))
        ((module)
         (let ((exports '(fill 0 (alt (fill 0 x ...) x) ...)))
           `(alt (_ ,exports #f e ...) (_ var ,exports #f e ...))))
        (else (abbreviating-shape keyword))))))
