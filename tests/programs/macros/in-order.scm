;; A script is expanded form by form, and a transformer sees what the earlier forms have done.
(define (show x) (write x) (newline))

(define-syntax next (let ([count 0]) (lambda (form) (set! count (+ count 1)) count)))
(define-syntax define-next (lambda (form) (syntax-case form () [(_ name) #'(define name (next))])))
(define-syntax log! (lambda (form) (set! logged (cons (syntax->datum form) logged)) #'(begin)))
(define-syntax log-size (lambda (form) (length logged)))
(define logged '())

;; These procedures are expanded once, though what their names mean comes later.
(define (early) (list (next) (later) (iota 2) (square 2) (vector 1) (made) (log-size)))
(define (assigns) (set! assigned (next)))
(log! one)
(define-next third)
(define (later) 'later)
(define (iota n) 'own-iota)
(define (square n) 'own-square)
(define (vector . items) 'own-vector)
(define-macro (defun name . body) `(define (,name) ,@body))
(defun made 'made)
(define assigned #f)
(log! two)
(assigns)
(show (list (early) assigned third (next) (log-size)))

;; These must be expanded again, for keywords that come later.
(define (uses-later-macro) (twice (log-size)))
(define (uses-later-type) (record-type-name (record-type-descriptor point)))
(log! three)
(define-syntax twice (syntax-rules () [(_ e) (list 'twice (number? e))]))
(define-record-type point)
(show (list (uses-later-macro) (uses-later-type)))

;; A macro is as it then is.
(define-syntax which (lambda (form) 1))
(define (old) (list (which) (fluid-let ([assigned 0]) assigned)))
(define-syntax which (lambda (form) 2))
(define-syntax fluid-let (syntax-rules () [(_ . rest) 'own-fluid-let]))
(show (list (old) (which) (fluid-let)))

(define-syntax now
  (syntax-rules ()
    [(_ e) (let-syntax ([m (lambda (form) #`'#,(datum->syntax #'here e))]) (m))]))

(define level 1)
(define first-level level)
(set! level 2)
(show (now level))
(define (raise-level!) (set! level (* level 10)) level)
(show (raise-level!))
(define level (+ level 1))
(show (now (list first-level level)))

(define table (make-eq-hashtable))
(define (register! key) (hashtable-set! table key (hashtable-size table)))
(for-each register! '(a b))
(define holder (list #f))
(set-car! holder table)
(hashtable-set! (car holder) 'c 'through-another)
(show (now (map (lambda (key) (hashtable-ref table key #f)) '(a b c))))

(define tick (let ([n 0]) (lambda () (set! n (+ n 1)) n)))
(define depth (make-parameter 0))
(define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))
(define place (make-cell 'old))
(define ticked (tick))
(depth 7)
(apply set-cell-value! (list place 'new))
(putprop 'apple 'colour 'red)
(define text (open-output-string))
(write 'written text)
(show (now (list (tick) (depth) (cell-value place) (getprop 'apple 'colour) (get-output-string text))))

;; What only reads a variable is no reason to refuse it.
(define names '(x y))
(show (list (length names) (eof-object? (read-line))))
(show (now names))

;; A definition that a transformer needs is not expanded a second time.
(define numbered (next))
(show (list (now numbered) numbered (next)))

(meta define base 1)
(meta define saved base)
(meta set! base 2)
(show (now (list saved base)))
