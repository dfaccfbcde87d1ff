;;; Chez Scheme's clocks, and the settings of its compiler and collector, which are only advice.

(define-library (schist chez-system)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme process-context) exit emergency-exit)
          (scheme time)
          (only (schist core) raise-expected void))
  (export scheme-version-number machine-type optimize-level collect compile-imported-libraries
          case-sensitive run-cp0 reset-handler reset abort
          current-time make-time time? time-type time-second time-nanosecond time-difference)
  (begin
    (define (scheme-version-number) (values 9 5 8))

    (define (machine-type) 'a6le)

    (define compile-imported-libraries (make-parameter #f))

    (define run-cp0 (make-parameter (lambda (optimize form) (optimize form))))

    ;; Only `reset` calls this. An error that nothing handles ends the program without it.
    (define reset-handler (make-parameter (lambda () (exit 255))))

    (define (reset) ((reset-handler)))
    (define (abort . status) (apply emergency-exit (if (null? status) '(255) status)))

    (define case-sensitive
      (make-parameter
        #t
        (lambda (setting)
          (if setting #t (raise-expected 'case-sensitive "#t" setting)))))

    (define optimize-level
      (make-parameter
        2
        (lambda (level)
          (unless (memv level '(0 1 2 3)) (raise-expected 'optimize-level "0, 1, 2 or 3" level))
          level)))

    ;; With no weak references or guardians, a program cannot tell when a collection happens.
    (define (collect . generations) (void))

    (define-record-type time
      (make-time type nanosecond second)
      time?
      (type time-type)
      (nanosecond time-nanosecond)
      (second time-second))

    (define billion 1000000000)

    (define (nanoseconds->time type count)
      (make-time type (modulo count billion) (floor-quotient count billion)))

    (define (time->nanoseconds time) (+ (* (time-second time) billion) (time-nanosecond time)))

    (define (time-difference later earlier)
      (nanoseconds->time 'time-duration (- (time->nanoseconds later) (time->nanoseconds earlier))))

    (define current-time
      (case-lambda
        (() (current-time 'time-utc))
        ((type)
         (nanoseconds->time
           type
           (case type
             ((time-utc) (round (* (exact (current-second)) billion)))
             ((time-monotonic time-process time-thread)
              (quotient (* (current-jiffy) billion) (jiffies-per-second)))
             (else (raise-expected 'current-time "a type of time, such as time-utc" type)))))))))
