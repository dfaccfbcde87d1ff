;;; The part of Chez Scheme's own library that Schist has. Of two meanings, the later is exported.

(define-library (chezscheme)
  (export (import (rnrs) (rnrs eval) (rnrs r5rs) (rnrs mutable-pairs) (rnrs mutable-strings)
                  (scheme load) (scheme repl)
                  (only (schist core) module import export library alias meta define-property
                        include $primitive directory-list mkdir file-regular?)
                  (only (schist syntax) syntax->list syntax->vector make-compile-time-value
                        compile-time-value? compile-time-value-value)
                  (only (schist conditions) display-condition make-format-condition
                        format-condition? warning warningf)
                  (except (schist gensyms) gensym-origin gensym-mark)
                  (only (schist records) record-writer)
                  (rename (schist processes)
                          (chez-open-output-file open-output-file)
                          (chez-call-with-output-file call-with-output-file)
                          (chez-with-output-to-file with-output-to-file))
                  (schist chez-macros)
                  (schist chez-paths)
                  (schist chez-records)
                  (schist chez-sources)
                  (schist chez-top-level)
                  (schist chez))))
