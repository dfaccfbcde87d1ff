;;; Calls: counts partitions and lattice paths by plain recursion.

(import (scheme base) (scheme read) (scheme write))

(define (partitions total largest)
  (cond ((= total 0) 1)
        ((or (< total 0) (= largest 0)) 0)
        (else (+ (partitions (- total largest) largest)
                 (partitions total (- largest 1))))))

;; Paths of steps up, down and level that end on the ground and never go below it.
(define (paths steps height)
  (cond ((or (negative? height) (> height steps)) 0)
        ((zero? steps) 1)
        (else (+ (paths (- steps 1) (+ height 1))
                 (paths (- steps 1) height)
                 (paths (- steps 1) (- height 1))))))

(define size (read))
(write (list (partitions size 12) (paths (quotient size 4) 0)))
(newline)
