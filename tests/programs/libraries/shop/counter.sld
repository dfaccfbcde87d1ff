(define-library (shop counter)
  (export (rename bump! next!) twice current)
  (import (scheme base) (scheme write))
  (begin
    (define count 0)
    (define (bump!) (set! count (+ count 1)) count)
    (define (current) count)

    (define-syntax twice
      (syntax-rules ()
        ((_) (begin (bump!) (set! count (+ count 1)) count))))

    (display "the counter starts once\n")))
