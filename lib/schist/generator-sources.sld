;;; The constructors of SRFI 158's generators.

(define-library (schist generator-sources)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected)
          (only (schist control) current-handlers current-winders set-winders!)
          (only (schist lists) list-start if-pair)
          (only (schist accumulators) check-procedure))
  (export generator circular-generator make-iota-generator make-range-generator
          make-coroutine-generator list->generator vector->generator reverse-vector->generator
          string->generator bytevector->generator make-for-each-generator make-unfold-generator)
  (begin

    ;;; Sequences

    (define (list->generator items)
      (let ((rest (list-start 'list->generator items)))
        (lambda ()
          (if-pair ('list->generator rest)
            (let ((item (car rest)))
              (set! rest (cdr rest))
              item)
            (eof-object)))))

    (define (generator . items) (list->generator items))

    (define (circular-generator first . others)
      (let ((rest '()))
        (lambda ()
          (cond ((null? rest) (set! rest others) first)
                (else (let ((item (car rest)))
                        (set! rest (cdr rest))
                        item))))))

    ;; `index` says which element to give when `i` counts from `start` up to `end`.
    (define-syntax define-on-range
      (syntax-rules ()
        ((_ (name size ref) (i start end) index)
         (define name
           (case-lambda
             ((sequence) (name sequence 0))
             ((sequence start) (name sequence start (size sequence)))
             ((sequence start end)
              (unless (and (fixnum? start) (fixnum? end) (<= 0 start end (size sequence)))
                (raise-expected 'name "a start and an end within the sequence" (list start end)))
              (let ((next start))
                (lambda ()
                  (let ((i next))
                    (cond ((< i end) (set! next (+ i 1)) (ref sequence index))
                          (else (eof-object))))))))))))

    (define-on-range (vector->generator vector-length vector-ref) (i start end) i)
    (define-on-range (string->generator string-length string-ref) (i start end) i)
    (define-on-range (bytevector->generator bytevector-length bytevector-u8-ref) (i start end) i)
    (define-on-range (reverse-vector->generator vector-length vector-ref) (i start end)
      (- (+ start end) i 1))

    ;;; Numbers
    ;;;
    ;;; Each is found by multiplying, so that rounding errors do not add up.

    (define (check-number who object)
      (unless (number? object) (raise-expected who "a number" object)))

    (define make-iota-generator
      (case-lambda
        ((count) (make-iota-generator count 0 1))
        ((count start) (make-iota-generator count start 1))
        ((count start step)
         (unless (and (real? count) (>= count 0))
           (raise-expected 'make-iota-generator "a non-negative count" count))
         (check-number 'make-iota-generator start)
         (check-number 'make-iota-generator step)
         (let ((next 0))
           (lambda ()
             (let ((i next))
               (cond ((< i count) (set! next (+ i 1)) (+ start (* i step)))
                     (else (eof-object)))))))))

    (define make-range-generator
      (case-lambda
        ((start)
         (check-number 'make-range-generator start)
         (let ((i -1))
           (lambda () (set! i (+ i 1)) (+ start i))))
        ((start end) (make-range-generator start end 1))
        ((start end step)
         (check-number 'make-range-generator start)
         (check-number 'make-range-generator end)
         (check-number 'make-range-generator step)
         (let ((i 0))
           (lambda ()
             (let ((number (+ start (* i step))))
               (cond ((< number end) (set! i (+ i 1)) number)
                     (else (eof-object)))))))))

    ;;; Procedures

    (define (make-unfold-generator stop? mapper successor seed)
      (check-procedure 'make-unfold-generator stop?)
      (check-procedure 'make-unfold-generator mapper)
      (check-procedure 'make-unfold-generator successor)
      (let ((done? #f))
        (lambda ()
          (cond ((or done? (stop? seed)) (set! done? #t) (eof-object))
                (else (let ((item (mapper seed)))
                        (set! seed (successor seed))
                        item))))))

    ;; Each continuation is dropped as it is used, so that it keeps nothing alive. `resume` is #f
    ;; while the body runs, and so for good once the body has returned or escaped.
    ;;
    ;; The body must have the handlers and parameters of the latest call, not of the first. So its
    ;; lists of handlers and winders each have a link that does nothing, and every call hangs its
    ;; own lists from those.
    (define (make-coroutine-generator body)
      (define return #f)
      (define handler-link #f)
      (define winder-link #f)
      (define (give item)
        (let ((caller return))
          (set! return #f)
          (when (eq? (current-winders) winder-link) (set-winders! (cdr winder-link)))
          (caller item)))
      (define (yield item)
        (unless return (error "yield: its generator is not running, so it cannot give" item))
        (call/cc (lambda (rest-of-body) (set! resume rest-of-body) (give item))))
      (define (run-body)
        (let ((run body))
          (set! body #f)
          (set! handler-link (current-handlers))
          (set! winder-link (current-winders))
          (run yield)
          (give (eof-object))))
      (define (start ignored)
        (dynamic-wind values
                      (lambda () (with-exception-handler raise-continuable run-body))
                      values))
      (define (hang-links!)
        (set-cdr! handler-link (current-handlers))
        (set-cdr! winder-link (current-winders))
        (set-winders! winder-link))
      (define resume start)
      (check-procedure 'make-coroutine-generator body)
      (lambda ()
        (if resume
            (call/cc (lambda (caller)
                       (let ((continue resume))
                         (set! return caller)
                         (set! resume #f)
                         (when winder-link (hang-links!))
                         (continue (if #f #f)))))
            (eof-object))))

    (define (make-for-each-generator walk collection)
      (check-procedure 'make-for-each-generator walk)
      (make-coroutine-generator (lambda (yield) (walk yield collection))))))
