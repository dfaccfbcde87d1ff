;;; Chez Scheme's property lists.

(define-library (schist property-lists)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) raise-expected)
          (only (schist gensyms) gensym?)
          (only (schist hash-tables) make-notes)
          (only (srfi 1) alist-delete append-map)
          (rnrs hashtables))
  (export getprop putprop remprop property-list)
  (begin

    ;; For each symbol, an association list with the newest key first. A name can be spelled again,
    ;; so only a gensym's properties die with it. `common/expander/phases/replay.rs` knows the first
    ;; table by its name, so that a transformer sees what earlier forms have put there.
    (define properties (make-eq-hashtable))
    (define of-gensyms #f)

    (define (properties-of who symbol)
      (unless (symbol? symbol) (raise-expected who "a symbol" symbol))
      (or (hashtable-ref properties symbol #f)
          (if of-gensyms (hashtable-ref of-gensyms symbol '()) '())))

    (define (set-properties! symbol entries)
      (when (and (gensym? symbol) (not of-gensyms)) (set! of-gensyms (make-notes)))
      (let ((table (if (gensym? symbol) of-gensyms properties)))
        (if (null? entries) (hashtable-delete! table symbol) (hashtable-set! table symbol entries))))

    (define getprop
      (case-lambda
        ((symbol key) (getprop symbol key #f))
        ((symbol key default)
         (let ((entry (assq key (properties-of 'getprop symbol))))
           (if entry (cdr entry) default)))))

    (define (putprop symbol key value)
      (let* ((entries (properties-of 'putprop symbol))
             (entry (assq key entries)))
        (if entry
            (set-cdr! entry value)
            (set-properties! symbol (cons (cons key value) entries)))))

    (define (remprop symbol key)
      (set-properties! symbol (alist-delete key (properties-of 'remprop symbol) eq?)))

    (define (property-list symbol)
      (append-map (lambda (entry) (list (car entry) (cdr entry)))
                  (properties-of 'property-list symbol)))))
