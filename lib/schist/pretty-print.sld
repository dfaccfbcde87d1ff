;;; A pretty printer. What fits on the rest of its line stays there. Any other list is broken after
;;; its head, in the way that is usual for code.

(define-library (schist pretty-print)
  (import (scheme base)
          (scheme case-lambda)
          (scheme write)
          (only (srfi 69) make-hash-table hash-table-ref/default hash-table-set!))
  (export pretty-print pp)
  (begin
    (define line-width 79)

    ;; An operator longer than this has its operands below it, not beside it.
    (define longest-operator 12)

    (define (written object)
      (let ((port (open-output-string)))
        (write object port)
        (get-output-string port)))

    (define (compound? object) (or (pair? object) (vector? object)))

    (define (cyclic? object)
      (let ((states (make-hash-table eq?)))
        (let visit ((object object))
          (and (compound? object)
               (case (hash-table-ref/default states object 'new)
                 ((open) #t)
                 ((closed) #f)
                 (else
                  (hash-table-set! states object 'open)
                  (or (if (pair? object)
                          (or (visit (car object)) (visit (cdr object)))
                          (visit (vector->list object)))
                      (begin (hash-table-set! states object 'closed) #f))))))))

    (define (abbreviation object)
      (and (pair? object) (pair? (cdr object)) (null? (cddr object))
           (case (car object)
             ((quote) "'")
             ((quasiquote) "`")
             ((unquote) ",")
             ((unquote-splicing) ",@")
             (else #f))))

    ;; What is left of `room` after `object` on one line. It stops counting once that is negative.
    (define (room-after object room)
      (cond ((< room 0) room)
            ((abbreviation object)
             => (lambda (mark) (room-after (cadr object) (- room (string-length mark)))))
            ((pair? object)
             (let loop ((rest object) (room (- room 1)))
               (cond ((or (< room 0) (null? rest)) room)
                     ((pair? rest) (loop (cdr rest) (room-after (car rest) (- room 1))))
                     (else (room-after rest (- room 3))))))
            ((vector? object)
             (if (> (vector-length object) room) -1 (room-after (vector->list object) (- room 1))))
            (else (- room (string-length (written object))))))

    ;; How many operands of a form come before its body, or #f if it has none.
    (define (header-size form)
      (case (car form)
        ((let) (if (and (pair? (cdr form)) (symbol? (cadr form))) 2 1))
        ((define define-syntax define-values define-record-type lambda named-lambda
          let* letrec letrec* let-values let*-values let-syntax letrec-syntax fluid-let
          parameterize when unless case do guard syntax-rules)
         1)
        ((begin case-lambda) 0)
        (else #f)))

    (define (print-all object port)
      ;; Each of these takes the column where it starts and gives the one where it ends. `closers`
      ;; counts the parentheses that must follow on the same line.
      (define (put text column)
        (write-string text port)
        (+ column (string-length text)))

      (define (fits? object column closers)
        (>= (room-after object (- line-width column closers)) 0))

      (define (print object column closers)
        (cond ((abbreviation object)
               => (lambda (mark) (print (cadr object) (put mark column) closers)))
              ((vector? object)
               (print-items (vector->list object) (put "#(" column) 1 (+ column 2) #t closers))
              ((not (pair? object)) (put (written object) column))
              (else
               (let ((inside (put "(" column))
                     (name (and (symbol? (car object)) (string-length (written (car object))))))
                 (cond ((fits? object column closers)
                        (print-items object inside 1 inside #t closers))
                       ((header-size object)
                        => (lambda (size)
                             (print-items object inside (+ size 1) (+ column 2) #f closers)))
                       ((atoms? object) (print-items object inside 1 inside #t closers))
                       ((and name (<= name longest-operator) (< column (quotient line-width 2)))
                        (print-items object inside 2 (+ inside name 1) #f closers))
                       (else (print-items object inside 1 inside #f closers)))))))

      ;; The first `beside` items share a line. Each later one starts a line at `margin`, unless
      ;; `fill?` lets it follow the last.
      (define (print-items items column beside margin fill? closers)
        (let loop ((rest items) (column column) (index 0))
          (define (move-to item closers)
            (cond ((eq? index 0) column)
                  ((or (< index beside) (and fill? (fits? item (+ column 1) closers)))
                   (put " " column))
                  (else (newline port) (put (make-string margin #\space) 0))))
          (cond ((null? rest) (put ")" column))
                ((pair? rest)
                 (let ((closers (if (null? (cdr rest)) (+ closers 1) 0)))
                   (loop (cdr rest) (print (car rest) (move-to (car rest) closers) closers)
                         (+ index 1))))
                (else
                 (let ((column (put ". " (move-to rest (+ closers 3)))))
                   (put ")" (print rest column (+ closers 1))))))))

      (print object 0 0))

    (define (atoms? items)
      (or (not (pair? items)) (and (not (compound? (car items))) (atoms? (cdr items)))))

    (define pretty-print
      (case-lambda
        ((object) (pretty-print object (current-output-port)))
        ((object port)
         (if (cyclic? object) (write object port) (print-all object port))
         (newline port))))

    (define pp
      (case-lambda
        ((object) (pretty-print object))
        ((object port) (pretty-print object port))))))
