;; Too large for collector stress: each loop would fill the heap if what it drops were kept.
;; Run with SCHIST_HEAP_LIMIT=4M
(import (rename (chezscheme) (gensym chez-gensym)) (only (schist everyday) gensym))

(define-syntax repeat
  (syntax-rules ()
    [(_ (i count) body ...) (do ([i 0 (+ i 1)]) ((= i count) (display 'done) (newline)) body ...)]))

(repeat (i 300000) (string->symbol (number->string i)))
(repeat (i 300000) (chez-gensym) (gensym))
(repeat (i 50000) (putprop (chez-gensym) 'self (make-vector 20 i)))

(define cache (make-ephemeron-eq-hashtable))
(repeat (i 50000) (let ([key (list i)]) (hashtable-set! cache key (make-vector 50 key))))

(define guardian (make-guardian))
(repeat (i 50000) (guardian (make-vector 20 i)) (let drain () (when (guardian) (drain))))

;; A table that was once large does not stay so.
(define tables '())
(repeat (i 40)
  (let ([table (make-eqv-hashtable)])
    (do ([j 0 (+ j 1)]) ((= j 8000)) (hashtable-set! table j j))
    (do ([j 1 (+ j 1)]) ((= j 8000)) (hashtable-delete! table j))
    (set! tables (cons table tables))))

;; A reference is broken in the end, even if nothing survives to fill the old generation.
(let ([pair (weak-cons (list 1) '())])
  (let wait () (unless (bwp-object? (car pair)) (set! cache (make-vector 100)) (wait)))
  (display (apply + (map hashtable-size tables)))
  (newline))
