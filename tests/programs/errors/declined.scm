;; The position is that of the fault, not of the guard that let it pass.
(import (scheme base) (scheme write))

(write (guard (e ((symbol? e) e))
         (string-ref "abc" 3)))
