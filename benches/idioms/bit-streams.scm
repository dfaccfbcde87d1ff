;;; Fields of bits, from bytes that come through a port.
(import (except (scheme base) bytevector-copy!) (scheme read) (scheme write) (rnrs arithmetic fixnums)
        (only (rnrs io ports) get-u8 open-bytevector-input-port))

(define bytes (make-bytevector 300 173))
(define (step i)
  (let ((port (open-bytevector-input-port bytes)) (width (+ 3 (modulo i 5))))
    (let loop ((bits 0) (count 0) (sum 0))
      (if (fx>=? count width)
          (loop (fxarithmetic-shift-right bits width) (fx- count width) (fx+ sum (fxbit-field bits 0 width)))
          (let ((byte (get-u8 port)))
            (if (eof-object? byte)
                sum
                (loop (fxior bits (fxarithmetic-shift-left byte count)) (fx+ count 8) sum)))))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
