;; The words of a requirement are known by their meaning, under any name.
(import (prefix (scheme base) s:)
        (rename (only (scheme base) and or not else) (and all) (or any) (not no) (else otherwise))
        (scheme write))

(write (s:list (s:cond-expand (s:else 1))
               (s:cond-expand (absent 0) (otherwise 2))
               (s:cond-expand ((s:and r7rs (s:not absent)) 3) (else 0))
               (s:cond-expand ((all r7rs absent) 0) ((any absent (no absent)) 4))
               (s:cond-expand ((and (library (scheme write))) 5))))
;; Among definitions, one that chooses nothing is nothing.
(s:cond-expand (absent (write 'never)))
(s:newline)
