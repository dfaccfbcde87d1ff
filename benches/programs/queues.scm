;;; Records: simulates customers who move among service desks, one event at a time.

(import (scheme base) (scheme read) (scheme write))

(define-record-type customer
  (make-customer since visits)
  customer?
  (since customer-since set-customer-since!)
  (visits customer-visits set-customer-visits!))

(define-record-type desk
  (make-desk pace free-at waited)
  desk?
  (pace desk-pace)
  (free-at desk-free-at set-desk-free-at!)
  (waited desk-waited set-desk-waited!))

(define-record-type event
  (make-event time customer desk)
  event?
  (time event-time)
  (customer event-customer)
  (desk event-desk))

;; A skew heap of events, the earliest on top.
(define-record-type agenda
  (make-agenda first left right)
  agenda?
  (first agenda-first)
  (left agenda-left)
  (right agenda-right))

(define (meld one other)
  (cond ((not (agenda? one)) other)
        ((not (agenda? other)) one)
        ((> (event-time (agenda-first one)) (event-time (agenda-first other))) (meld other one))
        (else (make-agenda (agenda-first one) (meld (agenda-right one) other) (agenda-left one)))))

(define (schedule event agenda) (meld (make-agenda event #f #f) agenda))

(define seed 1)
(define (random-below limit)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed limit))

(define desks (vector-map (lambda (pace) (make-desk pace 0 0)) '#(5 8 9 11 12 14 15 17)))

(define (serve! event)
  (let* ((desk (event-desk event))
         (customer (event-customer event))
         (start (max (event-time event) (desk-free-at desk)))
         (end (+ start 1 (random-below (desk-pace desk)))))
    (set-desk-waited! desk (+ (desk-waited desk) (- start (customer-since customer))))
    (set-desk-free-at! desk end)
    (set-customer-since! customer end)
    (set-customer-visits! customer (+ (customer-visits customer) 1))
    (make-event end customer (vector-ref desks (random-below (vector-length desks))))))

(define (opening customers)
  (if (zero? customers)
      #f
      (schedule (make-event 0 (make-customer 0 0) (vector-ref desks 0)) (opening (- customers 1)))))

(let loop ((events (read)) (agenda (opening 200)))
  (unless (zero? events)
    (loop (- events 1)
          (schedule (serve! (agenda-first agenda))
                    (meld (agenda-left agenda) (agenda-right agenda))))))

(write (vector-map desk-waited desks))
(newline)
