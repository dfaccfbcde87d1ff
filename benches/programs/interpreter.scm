;;; An interpreter that compiles each expression to a closure before it runs it.

(import (scheme base) (scheme cxr) (scheme read) (scheme write))

(define primitives
  `((+ . ,+) (- . ,-) (* . ,*) (= . ,=) (< . ,<) (quotient . ,quotient) (remainder . ,remainder)))

(define (position name names)
  (let search ((names names) (index 0))
    (cond ((null? names) #f)
          ((eq? (car names) name) index)
          (else (search (cdr names) (+ index 1))))))

;; A scope is a list of lists of names. A frame is a vector whose first slot is its parent.
(define (compile-variable name scope)
  (let search ((scope scope) (depth 0))
    (cond ((null? scope) (error "unbound variable" name))
          ((position name (car scope))
           => (lambda (index)
                (let ((slot (+ index 1)))
                  (if (= depth 0)
                      (lambda (frame) (vector-ref frame slot))
                      (lambda (frame) (vector-ref (ancestor frame depth) slot))))))
          (else (search (cdr scope) (+ depth 1))))))

(define (ancestor frame depth)
  (if (= depth 0) frame (ancestor (vector-ref frame 0) (- depth 1))))

(define (compile-all expressions scope)
  (map (lambda (expression) (compile expression scope)) expressions))

(define (fill! new codes frame)
  (do ((codes codes (cdr codes)) (slot 1 (+ slot 1)))
      ((null? codes) new)
    (vector-set! new slot ((car codes) frame))))

(define (compile-letrec bindings body scope)
  (let* ((scope (cons (map car bindings) scope))
         (codes (compile-all (map cadr bindings) scope))
         (body (compile body scope))
         (size (+ (length bindings) 1)))
    (lambda (frame)
      (let ((new (make-vector size frame)))
        (body (fill! new codes new))))))

(define (compile-call operator operands scope)
  (let ((codes (compile-all operands scope))
        (primitive (assq operator primitives)))
    (if primitive
        (let ((procedure (cdr primitive)) (left (car codes)) (right (cadr codes)))
          (lambda (frame) (procedure (left frame) (right frame))))
        (let ((operator (compile operator scope)) (size (+ (length codes) 1)))
          (lambda (frame)
            ((operator frame) (fill! (make-vector size #f) codes frame)))))))

(define (compile expression scope)
  (cond ((symbol? expression) (compile-variable expression scope))
        ((not (pair? expression)) (lambda (frame) expression))
        (else
         (case (car expression)
           ((if) (let ((test (compile (cadr expression) scope))
                       (then (compile (caddr expression) scope))
                       (otherwise (compile (cadddr expression) scope)))
                   (lambda (frame) (if (test frame) (then frame) (otherwise frame)))))
           ((lambda) (let ((body (compile (caddr expression) (cons (cadr expression) scope))))
                       (lambda (frame)
                         (lambda (arguments)
                           (vector-set! arguments 0 frame)
                           (body arguments)))))
           ((letrec) (compile-letrec (cadr expression) (caddr expression) scope))
           (else (compile-call (car expression) (cdr expression) scope))))))

(define (hailstones limit)
  `(letrec ((next (lambda (n) (if (= (remainder n 2) 0) (quotient n 2) (+ (* 3 n) 1))))
            (steps (lambda (n) (if (= n 1) 0 (+ 1 (steps (next n))))))
            (sum (lambda (term from total)
                   (if (< ,limit from) total (sum term (+ from 1) (+ total (term from)))))))
     (sum steps 1 0)))

(write ((compile (hailstones (read)) '()) #f))
(newline)
