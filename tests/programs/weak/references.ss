;; Weak pairs, ephemerons, guardians and weak tables. Chez Scheme 10 prints the same.
(import (chezscheme))

(define (show . items) (write items) (newline))
(define (collect-all) (collect (collect-maximum-generation)))
(define (fresh . items) (list-copy items))

;;; Pairs

(define kept (fresh 'kept))
(define pairs
  (list (weak-cons kept 1) (weak-cons (fresh 1) (fresh 2)) (weak-cons 7 8)
        (ephemeron-cons kept (fresh 3)) (ephemeron-cons (fresh 4) (fresh 5))
        (let ([key (fresh 6)]) (ephemeron-cons key (fresh key)))
        (let ([key (fresh 7)]) (weak-cons key (fresh key)))
        (weak-cons (gensym) 'gensym) (weak-cons (make-vector 50000 0) 'large) (cons 1 2)))
(show (map weak-pair? pairs) (map ephemeron-pair? pairs) (weak-pair? 'no))
(collect-all)
(show pairs (map weak-pair? pairs) (map ephemeron-pair? pairs))
(set-car! (list-ref pairs 2) (fresh 'later))
(set! kept #f)
(collect-all)
(show (list-head pairs 4) (bwp-object? (caar pairs)) (bwp-object? #f)
      (eq? '#!bwp (read (open-input-string "#!bwp"))))

;; Each key is held only by the value before it, and the links are made out of order.
(define (chain root length)
  (let ([keys (list->vector (cons root (map fresh (iota length))))])
    (map (lambda (i)
           (let ([at (mod (* i 37) length)])
             (ephemeron-cons (vector-ref keys at) (vector-ref keys (+ at 1)))))
         (iota length))))
(define root (fresh 'root))
(define links (chain root 100))
(define (broken) (length (filter (lambda (link) (bwp-object? (cdr link))) links)))
(collect-all)
(show (broken))
(set! root #f)
(collect-all)
(show (broken))

;; An ephemeron that is dead itself holds nothing, though its key lives.
(define witness
  (let ([value (fresh 'value)])
    (weak-cons value (weak-cons (ephemeron-cons links value) '()))))
(collect-all)
(show witness)

;;; Guardians

(define guardian (make-guardian))
(define (drain guardian) (let ([next (guardian)]) (if next (cons next (drain guardian)) '())))
(define alive (fresh 'alive))
(define rescued (let ([object (fresh 'first)]) (guardian object) (ephemeron-cons object (fresh 9))))
(define lost (let ([object (fresh 'second)]) (guardian object 'stand-in) (weak-cons object '())))
(guardian alive)
(let ([inner (make-guardian)]) (inner (fresh 'within)) (guardian (fresh 0) inner))
(define unguarded (let ([object (fresh 'none)]) ((make-guardian) object) (weak-cons object '())))
(collect-all)
(show rescued lost unguarded)
(let-values ([(guardians others) (partition guardian? (drain guardian))])
  (show (length others) (and (member '(first) others) (memq 'stand-in others) #t)
        (map drain guardians)))
(show (guardian) (guardian? car) (unregister-guardian guardian))

;;; Tables

(define keys (map fresh (iota 5)))
(define (try table)
  (for-each (lambda (key) (hashtable-set! table key (fresh 'of key))) keys)
  (do ([i 100 (+ i 1)]) ((= i 130))
    (hashtable-set! table (fresh i) i)
    (let ([key (fresh (- i))]) (hashtable-set! table key (fresh key))))
  (hashtable-cell table (fresh 'cell) 0)
  (hashtable-set! table 1 'fixnum)
  (let ([copy (hashtable-copy table #t)])
    (hashtable-set! copy (fresh 'copy) 0)
    (collect-all)
    (show (hashtable-weak? table) (hashtable-ephemeron? copy)
          (hashtable-size table) (vector-length (hashtable-keys copy))
          (hashtable-ref table (cadr keys) #f) (hashtable-ref table '#!bwp 'none))))
(for-each try
          (list (make-weak-eq-hashtable) (make-ephemeron-eqv-hashtable 8) (make-hash-table #t)
                (make-weak-hashtable equal-hash equal?) (make-ephemeron-hashtable equal-hash equal?)
                (make-eq-hashtable)))

;;; Symbols

(define (made text) (string->symbol (string-append "made-" text)))
(putprop (made "with-property") 'colour 'red)
(define owner (let ([symbol (gensym)]) (putprop symbol 'self symbol) (weak-cons symbol '())))
(define by-name (make-hashtable (lambda (key) (symbol-hash (made key))) string=?))
(define held (list (made "held") (gensym "pretty")))
(hashtable-set! by-name "key" 'found)
(collect-all)
(for-each (lambda (i) (set! held (cons (made (number->string i)) held))) (iota 20))
(show (getprop (made "with-property") 'colour) owner (hashtable-ref by-name "key" #f)
      (eq? (made "held") (list-ref held 20)) (symbol->string (list-ref held 21)))

(let* ([first (gensym)] [second (gensym)] [text (format "~s" second)])
  (show (eq? (read (open-input-string text)) second) (eq? first second)
        (eq? second (string->symbol (symbol->string second))) (gensym? first)
        (string<? (symbol->string second) (symbol->string first))))
