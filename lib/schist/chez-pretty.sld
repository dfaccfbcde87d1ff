;;; Chez Scheme's `pretty-print`, which breaks an outline into lines where that system would.
;;;
;;; A list that fits in the room left on its line stays there. In any other, each gap that its shape
;;; gives a tab becomes a new line.

(define-library (schist chez-pretty)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected)
          (only (schist optionals) define-optional)
          (only (rnrs hashtables) make-eq-hashtable hashtable-ref hashtable-set!)
          (schist outlines)
          (schist shapes))
  (export pretty-print pretty-format print-brackets pretty-line-length pretty-one-line-limit
          pretty-initial-indent pretty-standard-indent)
  (begin
    (define (count-check who least)
      (lambda (value)
        (if (and (fixnum? value) (>= value least))
            value
            (raise-expected who (if (= least 0) "a non-negative fixnum" "a positive fixnum") value))))

    (define print-brackets (make-parameter #t (lambda (truth) (and truth #t))))
    (define pretty-line-length (make-parameter 75 (count-check 'pretty-line-length 1)))
    (define pretty-one-line-limit (make-parameter 60 (count-check 'pretty-one-line-limit 1)))
    (define pretty-initial-indent (make-parameter 0 (count-check 'pretty-initial-indent 0)))
    (define pretty-standard-indent (make-parameter 1 (count-check 'pretty-standard-indent 0)))

    ;;; Shapes

    (define own-shapes (make-eq-hashtable))

    (define pretty-format
      (case-lambda
        ((keyword)
         (unless (symbol? keyword) (raise-expected 'pretty-format "a symbol" keyword))
         (hashtable-ref own-shapes keyword (standard-shape keyword)))
        ((keyword shape)
         (unless (symbol? keyword) (raise-expected 'pretty-format "a symbol" keyword))
         (unless (or (not shape) (shape? shape))
           (raise-expected 'pretty-format "a format or #f" shape))
         (hashtable-set! own-shapes keyword shape))))

    (define (keywords-shape form)
      (and (pair? form) (symbol? (car form)) (best-choice (pretty-format (car form)) form)))

    ;; The list's keyword decides, unless its place asks for a list.
    (define (choose given form)
      (let* ((given (best-choice given form))
             (shape (if (is-list-shape? given) given (or (keywords-shape form) given))))
        (if (equal? shape '(meta))
            (cons 'meta (let ((rest (keywords-shape (cdr form))))
                          (if (is-list-shape? rest) rest '(x #f ...))))
            shape)))

    ;; For a list with none, which is taken for a call unless it is very long.
    (define (usual-shape items)
      (let ((operator (outline-width (car items))) (operands (length (cdr items))))
        (cond ((>= operands 20) '(fill 0 x ...))
              ((> operator (+ (pretty-standard-indent) 2))
               (if (>= operands 5) '(_ fill #f x ...) '(_ #f x ...)))
              ((>= operands 5) `(_ fill (,(+ operator 1)) x ...))
              (else `(_ x ,(+ operator 1) ...)))))

    ;;; Lines

    (define (lay-out whole port)
      (define column (pretty-initial-indent))
      (define (room-from column) (min (- (pretty-line-length) column) (pretty-one-line-limit)))
      (define room (room-from column))

      (define (put text)
        (write-string text port)
        (set! column (+ column (string-length text)))
        (set! room (- room (string-length text))))

      (define (new-line start tab)
        (set! column (+ start (or tab (pretty-standard-indent))))
        (set! room (room-from column))
        (newline port)
        (write-string (make-string column #\space) port))

      ;; `closers` counts the parentheses that must follow on the same line.
      (define (fits? outline closers) (<= (+ (outline-width outline) closers) room))
      (define (print outline closers) (print-as outline closers (fits? outline closers)))

      (define (print-as outline closers flat?)
        (put (outline-text outline))
        (cond ((outline-inner outline) => (lambda (inner) (print inner closers)))
              ((outline-items outline)
               => (lambda (items)
                    (let* ((shape (outline-shape outline))
                           (square? (and (bracketed? shape) (print-brackets))))
                      (put (if square? "[" "("))
                      (print-items items (if (is-list-shape? shape) shape (usual-shape items))
                                   column (+ closers 1) flat?)
                      (put (if square? "]" ")")))))))

      (define (print-items items shape start closers flat?)
        (let loop ((rest items) (shape shape))
          (let ((gap (next-gap shape)) (first? (eq? rest items)))
            (cond ((null? rest))
                  ;; A tab in a list of its own is for operands that start beside their operator.
                  ((and (pair? gap) (pair? (car gap)))
                   (put " ")
                   (fill rest start (caar gap) closers flat? #f))
                  ((pair? gap) (fill rest start (car gap) closers flat? (not first?)))
                  (else
                   (cond (first?)
                         ((or flat? (eq? gap 'space)) (put " "))
                         (else (new-line start gap)))
                   (print (car rest) (if (null? (cdr rest)) closers 0))
                   (loop (cdr rest) (later-shapes shape)))))))

      (define (fill items start tab closers flat? after-item?)
        ;; If there will be several lines, the first may be as long as the others.
        (do ((rest items (cdr rest))
             (width 0 (+ width (outline-width (car rest)))))
            ((null? rest) (when (> width (* 2 room)) (set! room (room-from start)))))
        (let loop ((items items) (after-item? after-item?))
          (when (pair? items)
            (let ((closers (if (null? (cdr items)) closers 0)))
              (cond ((or flat? (fits? (car items) (if after-item? (+ closers 1) closers)))
                     (when after-item? (put " "))
                     (print-as (car items) closers #t)
                     (loop (cdr items) #t))
                    (after-item? (new-line start tab) (loop items #f))
                    (else (print-as (car items) closers #f)
                          (when (pair? (cdr items)) (new-line start tab))
                          (loop (cdr items) #f)))))))

      (print whole 0)
      (newline port))

    (define-optional (pretty-print object) ((port (current-output-port)))
      (unless (and (output-port? port) (textual-port? port))
        (raise-expected 'pretty-print "a textual output port" port))
      (lay-out (outline-of object #t choose) port))))
