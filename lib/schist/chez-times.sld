;;; Chez Scheme's clocks and time objects.

(define-library (schist chez-times)
  (import (scheme base)
          (scheme time)
          (only (schist core) fixnum? raise-expected %processor-nanoseconds)
          (only (schist optionals) define-optional))
  (export cpu-time current-time make-time time? time-type time-second time-nanosecond
          time-difference)
  (begin
    (define billion 1000000000)

    (define (cpu-time) (quotient (%processor-nanoseconds) 1000000))

    (define-record-type time
      (new-time type nanosecond second)
      time?
      (type time-type)
      (nanosecond time-nanosecond)
      (second time-second))

    (define (make-time type nanosecond second)
      (unless (memq type '(time-utc time-monotonic time-duration time-process time-thread
                           time-collector-cpu time-collector-real))
        (raise-expected 'make-time "a type of time, such as time-utc" type))
      (unless (and (fixnum? nanosecond) (< -1 nanosecond billion))
        (raise-expected 'make-time "less than a second's nanoseconds" nanosecond))
      (unless (exact-integer? second) (raise-expected 'make-time "an exact integer" second))
      (new-time type nanosecond second))

    (define (nanoseconds->time type count)
      (new-time type (modulo count billion) (floor-quotient count billion)))

    (define (time->nanoseconds time) (+ (* (time-second time) billion) (time-nanosecond time)))

    (define (time-difference later earlier)
      (unless (eq? (time-type later) (time-type earlier))
        (raise-expected 'time-difference "two times of one type"
                        (list (time-type later) (time-type earlier))))
      (nanoseconds->time 'time-duration (- (time->nanoseconds later) (time->nanoseconds earlier))))

    (define-optional (current-time) ((type 'time-utc))
      (nanoseconds->time
        type
        (case type
          ((time-utc) (round (* (exact (current-second)) billion)))
          ((time-process time-thread) (%processor-nanoseconds))
          ((time-monotonic time-duration)
           (quotient (* (current-jiffy) billion) (jiffies-per-second)))
          (else (raise-expected 'current-time "time-utc, time-monotonic or time-process" type)))))))
