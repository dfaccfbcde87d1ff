;; A procedure's argument may return twice. Neither result is then disturbed by the other.
;; Too large for collector stress.
(import (scheme base) (scheme char) (scheme write) (srfi 1) (srfi 13) (srfi 14) (srfi 132)
        (srfi 133) (srfi 151) (srfi 158))

(define (copy object)
  (cond ((pair? object) (cons (copy (car object)) (copy (cdr object))))
        ((vector? object) (vector-map copy object))
        ((string? object) (string-copy object))
        (else object)))

(define (spoil! object)
  (cond ((vector? object) (vector-fill! object 'spoilt))
        ((string? object) (string-fill! object #\?))))

;; `run` passes each result of its procedure through its argument. This makes call number `n` return
;; a second time, with `other` of its first result, and gives #f if there are not so many calls.
(define (returns-twice? run other n)
  (let ((calls 0) (again #f) (first #f) (first-copy #f))
    (define (once value)
      (set! calls (+ calls 1))
      (if (= calls n)
          (call/cc (lambda (k) (set! again (lambda () (k (other value)))) value))
          value))
    (define (changed value)
      (set! calls (+ calls 1))
      (if (= calls n) (other value) value))
    (let ((result (run once)))
      (cond ((not again) #f)
            ((not first)
             (set! calls (- 1000000))
             (unless (equal? result (run values)) (error "the first result is wrong" n result))
             (set! first (list result))
             (spoil! result)
             (set! first-copy (copy first))
             (again))
            (else
             (set! calls 0)
             (unless (equal? first first-copy) (error "the first result has changed" n first))
             (unless (equal? result (run changed)) (error "the second result is wrong" n result))
             #t)))))

(define-syntax check
  (syntax-rules ()
    ((_ once other expression ...)
     (begin (let loop ((n 1))
              (if (returns-twice? (lambda (once) expression) other n)
                  (loop (+ n 1))
                  (begin (write (list (car 'expression) (- n 1))) (newline))))
            ...))))

(define items '(5 3 11 1 4 2 9 8 7 6 3 15 0 12 10))
(define v (list->vector items))
(define (by once order) (lambda (a b) (once (order a b))))
(define (with once procedure) (lambda (a) (once (procedure a))))
(define (next n) (+ n 1))

(check once values
  (list-sort (by once <) items)
  (vector-sort (by once <) v)
  (vector-find-median (by once <) v #f))

;; With another answer, the second result is what that answer would have led to at first.
(check once not
  (vector-merge (by once <) '#(1 4 6 8) '#(2 3 7))
  (list-merge (by once <) '(1 4 6 8) '(2 3 7))
  (vector-delete-neighbor-dups (by once =) '#(1 1 2 3 3 4))
  (make-kmp-restart-vector "aabaab" (by once char=?))
  (filter (with once odd?) items)
  (call-with-values (lambda () (partition (with once odd?) items)) list)
  (call-with-values (lambda () (vector-partition (with once odd?) v)) list)
  (take-while (with once odd?) items)
  (delete-duplicates '(1 2 1 3) (by once =))
  (lset-xor (by once =) '(1 2) '(2 3))
  (string-filter (with once char-numeric?) "a1b2")
  (char-set->list (char-set-filter (with once char-numeric?) (string->char-set "a1b2")))
  (bitwise-unfold (lambda (i) (> i 4)) (with once odd?) next 0))

(check once next
  (list-tabulate 4 once)
  (unfold (lambda (i) (> i 3)) once next 0)
  (append-map (lambda (item) (list (once item))) items)
  (filter-map once items)
  (map-in-order (by once +) items items)
  (fold-right (lambda (item rest) (cons (once item) rest)) '() items)
  (vector-unfold once 4)
  (vector-unfold-right (lambda (i seed) (values (once seed) (next seed))) 4 0)
  (vector-cumulate (by once +) 0 v)
  (string-tabulate (lambda (i) (integer->char (once (+ i 65)))) 4)
  (string-unfold (lambda (i) (> i 68)) (lambda (i) (integer->char (once i))) next 65))

;; A comparison that gives both answers gives every order once.
(let ((later '()) (orders '()))
  (define (either a b) (call/cc (lambda (k) (set! later (cons k later)) #t)))
  (let ((order (list-sort either '(a b c d e f g))))
    (set! orders (cons order orders))
    (if (pair? later)
        (let ((k (car later))) (set! later (cdr later)) (k #f))
        (let* ((names (map (lambda (order) (string-concatenate (map symbol->string order))) orders))
               (distinct (list-delete-neighbor-dups string=? (list-sort string<? names))))
          (write (list (length orders) (length distinct)))
          (newline)))))

;; A coroutine has the handlers and parameters of the call that it is answering, inside its own.
(let* ((depth (make-parameter 0))
       (next-item (make-coroutine-generator
                    (lambda (yield)
                      (yield (depth))
                      (yield (depth))
                      (parameterize ((depth 'own)) (yield (depth)) (yield (depth)))
                      (yield (guard (e ((symbol? e) e)) (yield 'guarded) (raise 'caught)))
                      (yield (raise-continuable 1))
                      (raise 'out))))
       (at (lambda (level)
             (guard (e (#t (list e level (depth))))
               (with-exception-handler
                 (lambda (e) (if (number? e) (+ e level) (raise e)))
                 (lambda ()
                   (parameterize ((depth level))
                     (let ((item (next-item))) (list item (depth))))))))))
  (write (map at (iota 9 1)))
  (newline))
