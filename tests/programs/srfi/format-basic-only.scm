;; SRFI 28's `format` ignores spare values, and has none of the other systems' directives.
(import (scheme base) (scheme write) (srfi 28))

(for-each (lambda (arguments)
            (write (guard (e (#t (error-object-irritants e))) (apply format arguments)))
            (newline))
          '(("~S" "a" spare) ("plain" 1 2) ("~d" 1) ("~5a" 1) ("~{~a~}" (1)) ("~n") (#f "~a" 1)))
