;;; `assoc` and `member` on strings.
(import (scheme base) (scheme read) (scheme write))

(define names '("alpha" "beta" "gamma" "delta" "epsilon" "zeta" "eta" "theta" "iota" "kappa"))
(define table (map (lambda (name) (cons (string-copy name) (string-length name))) names))
(define keys (list->vector (map string-copy names)))
(define (step i)
  (let ((key (vector-ref keys (modulo i 10))))
    (+ (cdr (assoc key table)) (length (member key names)) (if (string=? key "theta") 1 0))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
