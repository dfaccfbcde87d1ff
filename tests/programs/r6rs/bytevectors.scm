(import (except (scheme base) make-bytevector bytevector-copy!) (scheme write) (rnrs bytevectors))

(define-syntax show
  (syntax-rules ()
    ((_ expression ...)
     (begin (report (lambda () expression)) ...))))

(define (report thunk)
  (write (guard (error (#t (cons (error-object-message error) (error-object-irritants error))))
           (thunk)))
  (newline))

(define bytes (make-bytevector 9 -1))

;; Each fixed size agrees with the general procedures, at the ends of its range and in both orders.
(define (agrees? size store! ref general-ref . numbers)
  (define (holds? n order)
    (store! bytes 1 n order)
    (= n (ref bytes 1 order) (general-ref bytes 1 order size)))
  (map (lambda (n) (and (holds? n (endianness big)) (holds? n (endianness little)))) numbers))

(show (agrees? 2 bytevector-s16-set! bytevector-s16-ref bytevector-sint-ref -32768 -2 32767)
      (agrees? 4 bytevector-u32-set! bytevector-u32-ref bytevector-uint-ref 258 #xFFFFFFFF)
      (agrees? 8 bytevector-s64-set! bytevector-s64-ref bytevector-sint-ref (- (expt 2 63)) -2)
      (agrees? 8 bytevector-u64-set! bytevector-u64-ref bytevector-uint-ref (- (expt 2 64) 2))
      (sint-list->bytevector '(-2 65536) 'big 3)
      (bytevector->uint-list #vu8(1 2 3 4 5 6) 'little 3)
      (begin (bytevector-fill! bytes 0) (bytevector-ieee-single-set! bytes 1 -3/2 'big) bytes)
      (begin (bytevector-copy! bytes 1 bytes 6 2) (bytevector-ieee-double-native-ref bytes 0))
      (string->utf16 "a\x1F600;" 'little)
      (map char->integer (string->list (utf16->string #vu8(#xFE #xFF 0 97 #xD8 0 0) 'little)))
      (map char->integer (string->list (utf32->string #vu8(0 0 #xFE #xFF 0 17 0 0) 'big #t))))

;; A store that fails changes nothing.
(show (bytevector-u32-set! bytes 6 0 'big)
      (bytevector-s16-set! bytes 0 32768 'big)
      (bytevector-uint-set! bytes 0 -1 'big 3)
      (bytevector-u16-native-ref bytes 1)
      (bytevector-u16-ref bytes 0 'middle)
      (bytevector-ieee-double-set! bytes 2 1.0 'big)
      (bytevector->sint-list bytes 'big 2)
      (make-bytevector 1 -129)
      bytes)
