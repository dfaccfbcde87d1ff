;; SRFI 14, under R7RS-large's name.
;; Too large for collector stress
(import (scheme base) (scheme char) (scheme write) (scheme charset))

(define (show . items)
  (write items)
  (newline))

(define (show-failures . thunks)
  (for-each (lambda (thunk)
              (guard (e (#t (apply show (error-object-message e) (error-object-irritants e))))
                (show (thunk))))
            thunks))

(define (show-sets . sets) (apply show (map char-set->string sets)))
(define (codes cs) (map char->integer (char-set->list cs)))
(define abc (string->char-set "cabbac"))
(define bcx (char-set #\x #\c #\b))

(show-sets (char-set-union abc bcx (->char-set #\d)) (char-set-intersection abc bcx)
           (char-set-difference abc bcx) (char-set-xor abc bcx abc) (char-set-union)
           (char-set-adjoin! (char-set-copy abc) #\λ #\a) (char-set-delete abc #\b #\z)
           (char-set-map char-upcase bcx) (char-set-filter char-numeric? char-set:hex-digit abc)
           (char-set-unfold null? car cdr '(#\z #\y) abc) (ucs-range->char-set 48 51 #t abc))
(call-with-values (lambda () (char-set-diff+intersection abc bcx)) show-sets)
(show (char-set=) (char-set= abc (->char-set "abc") bcx) (char-set<= char-set:empty abc abc)
      (char-set<= abc bcx) (char-set= (char-set-intersection) char-set:full)
      (= (char-set-hash abc) (char-set-hash (ucs-range->char-set 97 100))) (char-set-hash abc 1))
(show (char-set-fold cons '() bcx) (char-set-count char-numeric? char-set:ascii)
      (char-set-every values bcx) (char-set-any values bcx) (char-set-any values char-set:empty)
      (char-set-ref bcx (char-set-cursor-next bcx (char-set-cursor bcx)))
      (end-of-char-set? (char-set-cursor char-set:empty)))

;; Surrogates are in no set.
(show (char-set-size (char-set-complement abc)) (codes (ucs-range->char-set #xD7FF #xE001))
      (codes (ucs-range->char-set #x10FFFF (expt 2 80))) (codes (ucs-range->char-set 5 5)))

(define standard
  (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter char-set:digit
        char-set:letter+digit char-set:graphic char-set:printing char-set:whitespace
        char-set:iso-control char-set:punctuation char-set:symbol char-set:hex-digit
        char-set:blank char-set:ascii))

;; A copy has only the ranges, and must agree with the predicate that the original asks.
(define samples (->char-set "aZǅ7٣ \n\xA0;!¿+€½\x301;𠀀"))
(define (memberships sets)
  (map (lambda (cs)
         (char-set->string (char-set-filter (lambda (c) (char-set-contains? cs c)) samples)))
       sets))
(apply show (memberships standard))
(show (equal? (memberships standard) (memberships (map char-set-copy standard))))
(apply show (map (lambda (cs) (char-set-size (char-set-intersection cs char-set:ascii))) standard))

(show-failures (lambda () (char-set-union abc "x"))
               (lambda () (char-set-adjoin! abc 1))
               (lambda () (char-set-contains? abc "a"))
               (lambda () (char-set-ref char-set:empty (char-set-cursor char-set:empty)))
               (lambda () (ucs-range->char-set 9 1)))
