;;; SRFI 133: vectors. Those of its procedures that R7RS has are R7RS's own.

(define-library (srfi 133)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected)
          (only (schist control) capture-count)
          (only (schist lists) check-count not-a-list))
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector-append-subvectors
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-cumulate vector-index vector-index-right vector-skip vector-skip-right
          vector-binary-search vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector
          vector->string string->vector)
  (begin

    ;;; Arguments

    (define (size-of who v)
      (if (vector? v) (vector-length v) (raise-expected who "a vector" v)))

    (define (check-range who v start end)
      (let ((size (size-of who v)))
        (unless (and (fixnum? start) (fixnum? end) (<= 0 start end size))
          (raise-expected who "a start and an end within the vector" (list start end)))))

    ;; Defines a procedure whose last two arguments, a range of the vector `v`, are optional.
    (define-syntax define-on-range
      (syntax-rules ()
        ((_ (name argument ...) (v start end) body ...)
         (define name
           (case-lambda
             ((argument ... v) (name argument ... v 0))
             ((argument ... v start) (name argument ... v start (size-of 'name v)))
             ((argument ... v start end) (check-range 'name v start end) body ...))))))

    (define (shortest who size others)
      (if (null? others) size (shortest who (min size (size-of who (car others))) (cdr others))))

    (define (common-size who size others)
      (cond ((null? others) size)
            ((= (size-of who (car others)) size) (common-size who size (cdr others)))
            (else (raise-expected who "vectors of one length"
                                  (list size (vector-length (car others)))))))

    ;; Defines a procedure whose last arguments are `v` and any more vectors. In the body, `size` is
    ;; what `measure` makes of their lengths, and `(call procedure i first ...)` calls `procedure`
    ;; on `first ...` and then the elements at `i`.
    (define-syntax define-on-vectors
      (syntax-rules ()
        ((_ (name argument ...) (v size measure call) body)
         (define name
           (case-lambda
             ((argument ... v)
              (let-syntax ((call (syntax-rules ()
                                   ((_ procedure i first (... ...))
                                    (procedure first (... ...) (vector-ref v i))))))
                (let ((size (size-of 'name v))) body)))
             ((argument ... v . others)
              (let-syntax ((call (syntax-rules ()
                                   ((_ procedure i first (... ...))
                                    (if (null? (cdr others))
                                        (procedure first (... ...)
                                                   (vector-ref v i) (vector-ref (car others) i))
                                        (apply procedure first (... ...)
                                               (vector-ref v i) (elements-at i others)))))))
                (let ((size (measure 'name (size-of 'name v) others))) body))))))))

    (define (elements-at i vectors)
      (map (lambda (v) (vector-ref v i)) vectors))

    ;;; Unfolding

    ;; Stores `count` elements in `v` at `from`, `from + step` and so on, and returns the vector.
    ;;
    ;; A continuation may return from one call of `next` twice. If `v` is `fresh?`, the second
    ;; return must not change what the first went on to fill, so it carries on in a copy. The
    ;; program may change its vector, so if there can be a second return it gets a copy too.
    (define (unfold-into v fresh? from step count next seeds)
      (define captures (capture-count))
      (define-syntax fill
        (syntax-rules ()
          ((_ (i (seed start) ...) (element . results) call)
           (let loop ((v v) (unfilled (list count)) (left count) (i from) (seed start) ...)
             (if (eq? left 0)
                 (if (and fresh? (not (eq? captures (capture-count)))) (vector-copy v) v)
                 (let-values (((element . results) call))
                   (let* ((again? (and fresh? (not (eq? (car unfilled) left))))
                          (v (if again? (vector-copy v) v))
                          (unfilled (if again? (list left) unfilled)))
                     (vector-set! v i element)
                     (set-car! unfilled (- left 1))
                     (loop v unfilled (- left 1) (+ i step) seed ...))))))))
      (cond ((null? seeds) (fill (i) (element) (next i)))
            ((null? (cdr seeds)) (fill (i (seed (car seeds))) (element seed) (next i seed)))
            (else (fill (i (seeds seeds)) (element . seeds) (apply next i seeds)))))

    (define (vector-unfold next size . seeds)
      (check-count 'vector-unfold size)
      (unfold-into (make-vector size) #t 0 1 size next seeds))

    (define (vector-unfold-right next size . seeds)
      (check-count 'vector-unfold-right size)
      (unfold-into (make-vector size) #t (- size 1) -1 size next seeds))

    (define (vector-unfold! next v start end . seeds)
      (check-range 'vector-unfold! v start end)
      (unfold-into v #f start 1 (- end start) next seeds)
      (if #f #f))

    (define (vector-unfold-right! next v start end . seeds)
      (check-range 'vector-unfold-right! v start end)
      (unfold-into v #f (- end 1) -1 (- end start) next seeds)
      (if #f #f))

    (define (vector-cumulate combine seed v)
      (vector-unfold (lambda (i so-far)
                       (let ((next (combine so-far (vector-ref v i))))
                         (values next next)))
                     (size-of 'vector-cumulate v)
                     seed))

    ;;; Joining and reversing

    (define (vector-concatenate vectors)
      (unless (list? vectors) (not-a-list 'vector-concatenate vectors))
      (let ((result (make-vector (do ((rest vectors (cdr rest))
                                      (size 0 (+ size (size-of 'vector-concatenate (car rest)))))
                                     ((null? rest) size)))))
        (do ((rest vectors (cdr rest))
             (at 0 (+ at (vector-length (car rest)))))
            ((null? rest) result)
          (vector-copy! result at (car rest)))))

    (define (vector-append-subvectors . ranges)
      (let join ((rest ranges) (at 0))
        (cond ((null? rest) (make-vector at))
              ((and (pair? (cdr rest)) (pair? (cddr rest)))
               (let ((v (car rest)) (start (cadr rest)) (end (car (cddr rest))))
                 (check-range 'vector-append-subvectors v start end)
                 (let ((result (join (cdr (cddr rest)) (+ at (- end start)))))
                   (vector-copy! result at v start end)
                   result)))
              (else (raise-expected 'vector-append-subvectors "a vector, a start and an end"
                                    rest)))))

    (define (vector-swap! v i j)
      (let ((at-i (vector-ref v i)) (at-j (vector-ref v j)))
        (vector-set! v i at-j)
        (vector-set! v j at-i)))

    (define-on-range (vector-reverse!) (v start end)
      (do ((i start (+ i 1)) (j (- end 1) (- j 1)))
          ((>= i j))
        (vector-swap! v i j)))

    (define-on-range (vector-reverse-copy) (v start end)
      (let ((result (vector-copy v start end)))
        (vector-reverse! result)
        result))

    (define-on-range (vector-reverse-copy! to at) (from start end)
      (vector-copy! to at from start end)
      (vector-reverse! to at (+ at (- end start))))

    (define-on-range (reverse-vector->list) (v start end)
      (do ((i start (+ i 1))
           (items '() (cons (vector-ref v i) items)))
          ((= i end) items)))

    (define (reverse-list->vector items)
      (let ((result (list->vector items)))
        (vector-reverse! result)
        result))

    ;;; Walking

    (define (vector-empty? v) (eq? (size-of 'vector-empty? v) 0))

    (define (vector= same? . vectors)
      (define (alike? v w)
        (and (= (vector-length v) (vector-length w))
             (let loop ((i 0))
               (or (= i (vector-length v))
                   (and (same? (vector-ref v i) (vector-ref w i)) (loop (+ i 1)))))))
      (unless (procedure? same?) (raise-expected 'vector= "a procedure" same?))
      (for-each (lambda (v) (size-of 'vector= v)) vectors)
      (or (null? vectors)
          (let loop ((v (car vectors)) (rest (cdr vectors)))
            (or (null? rest) (and (alike? v (car rest)) (loop (car rest) (cdr rest)))))))

    (define-on-vectors (vector-fold combine seed) (v size shortest call)
      (do ((i 0 (+ i 1))
           (result seed (call combine i result)))
          ((>= i size) result)))

    (define-on-vectors (vector-fold-right combine seed) (v size shortest call)
      (do ((i (- size 1) (- i 1))
           (result seed (call combine i result)))
          ((< i 0) result)))

    (define-on-vectors (vector-map! procedure) (v size shortest call)
      (do ((i 0 (+ i 1)))
          ((>= i size))
        (vector-set! v i (call procedure i))))

    (define-on-vectors (vector-count match?) (v size shortest call)
      (do ((i 0 (+ i 1))
           (count 0 (if (call match? i) (+ count 1) count)))
          ((>= i size) count)))

    ;;; Searching

    (define-on-vectors (vector-index match?) (v size shortest call)
      (let loop ((i 0))
        (and (< i size) (if (call match? i) i (loop (+ i 1))))))

    (define-on-vectors (vector-skip match?) (v size shortest call)
      (let loop ((i 0))
        (and (< i size) (if (call match? i) (loop (+ i 1)) i))))

    (define-on-vectors (vector-index-right match?) (v size common-size call)
      (let loop ((i (- size 1)))
        (and (>= i 0) (if (call match? i) i (loop (- i 1))))))

    (define-on-vectors (vector-skip-right match?) (v size common-size call)
      (let loop ((i (- size 1)))
        (and (>= i 0) (if (call match? i) (loop (- i 1)) i))))

    (define-on-vectors (vector-any match) (v size shortest call)
      (let loop ((i 0))
        (and (< i size) (or (call match i) (loop (+ i 1))))))

    (define-on-vectors (vector-every match) (v size shortest call)
      (let loop ((i 0) (last #t))
        (if (and last (< i size)) (loop (+ i 1) (call match i)) last)))

    (define (vector-binary-search v value compare)
      (let loop ((start 0) (end (size-of 'vector-binary-search v)))
        (and (< start end)
             (let* ((middle (quotient (+ start end) 2))
                    (order (compare (vector-ref v middle) value)))
               (cond ((negative? order) (loop (+ middle 1) end))
                     ((positive? order) (loop start middle))
                     (else middle))))))

    (define (vector-partition match? v)
      (let ((size (size-of 'vector-partition v)))
        (let loop ((i 0) (matches '()) (others '()))
          (if (< i size)
              (let ((element (vector-ref v i)))
                (if (match? element)
                    (loop (+ i 1) (cons element matches) others)
                    (loop (+ i 1) matches (cons element others))))
              (values (reverse-list->vector (append others matches)) (length matches))))))))
