;;; Generated symbols. `common/values/gensyms.rs` says how they are named.

(define-library (schist gensyms)
  (import (scheme base) (scheme case-lambda) (only (schist control) parameter-with)
          (only (schist core) %new-gensym %everyday-gensym %gensym %gensym-unique %gensym-origin
                %print-gensym raise-expected))
  (export gensym gensym? gensym->unique-string print-gensym everyday-gensym
          (rename %gensym-origin gensym-origin))
  (begin
    (define (spelled name) (if (symbol? name) (symbol->string name) name))

    (define gensym
      (case-lambda
        (() (%new-gensym))
        ((pretty) (%new-gensym (spelled pretty)))
        ((pretty unique) (%gensym pretty unique))))

    (define everyday-gensym
      (case-lambda
        (() (%everyday-gensym))
        ((prefix) (%everyday-gensym (spelled prefix)))))

    (define (gensym? object)
      (and (symbol? object) (%gensym-unique object) #t))

    (define (gensym->unique-string symbol)
      (or (%gensym-unique symbol) (raise-expected 'gensym->unique-string "a gensym" symbol)))

    ;; Its car is the setting.
    (define printing (list #t))

    (define print-gensym
      (parameter-with (setting)
        (car printing)
        setting
        (begin (set-car! printing setting) (%print-gensym setting))))))
