(import (except (scheme base) length)
        (scheme write)
        (rename (only (scheme base) length) (length size))
        (prefix (rename (shop counter) (next! tick!)) counter:)
        (only (shop stock) make-item item-number item-name restock total describe length))

(define (show . items)
  (write items)
  (newline))

;; These are not the library's `count` and `bump!`, which its macro goes on using.
(define count 'mine)
(define (bump!) 'mine)

(show (counter:tick!) (item-number (make-item "nail")) (counter:twice) (counter:current) count (bump!))
(show (restock (item "bolt") (item-name item)) (total '(1 2 3)) (describe) (length '(1 2)) (size '(1 2)))
