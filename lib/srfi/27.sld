;;; SRFI 27: sources of random bits.
;;;
;;; The generator is xoshiro128** (Blackman and Vigna, "Scrambled Linear Pseudorandom Number
;;; Generators"). Its state is four words of 32 bits, not all zero, and its period is 2^128 - 1.
;;; A step stays within fixnums. It is not for cryptography.

(define-library (srfi 27)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme file) open-binary-input-file)
          (only (scheme time) current-second)
          (only (schist core)
                fixnum? raise-expected
                bitwise-and bitwise-ior bitwise-xor arithmetic-shift integer-length))
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set!
          random-source-randomize! random-source-pseudo-randomize!
          random-source-make-integers random-source-make-reals)
  (begin
    ;;; The generator

    (define-record-type random-source
      (source-of a b c d)
      random-source?
      (a word-a set-word-a!)
      (b word-b set-word-b!)
      (c word-c set-word-c!)
      (d word-d set-word-d!))

    ;; Any words would do. These are the first digits of the fraction of pi.
    (define (make-random-source) (source-of #x243F6A88 #x85A308D3 #x13198A2E #x03707344))

    ;; `common/expander/phases/replay.rs` knows it by its name.
    (define default-random-source (make-random-source))

    (define (set-words! source a b c d)
      (set-word-a! source a)
      (set-word-b! source b)
      (set-word-c! source c)
      (set-word-d! source d))

    (define (low-word n) (bitwise-and n #xFFFFFFFF))

    ;; Rotates a word to the left by the logarithm of `factor`.
    (define (rotate word factor)
      (let ((wide (* word factor)))
        (bitwise-ior (low-word wide) (quotient wide #x100000000))))

    (define (next-word! source)
      (let* ((a (word-a source))
             (b (word-b source))
             (c (bitwise-xor (word-c source) a))
             (d (bitwise-xor (word-d source) b)))
        (set-words! source
                    (bitwise-xor a d)
                    (bitwise-xor b c)
                    (bitwise-xor c (low-word (* b 512)))
                    (rotate d 2048))
        (low-word (* (rotate (low-word (* b 5)) 128) 9))))

    ;;; Integers

    (define (next-60-bits! source)
      (let ((high (next-word! source)))
        (+ (* high #x10000000) (quotient (next-word! source) 16))))

    ;; Joining halves keeps a long number from costing the square of its length.
    (define (next-bits! source count)
      (if (<= count 60)
          (arithmetic-shift (next-60-bits! source) (- count 60))
          (let* ((half (quotient count 2))
                 (high (next-bits! source (- count half))))
            (+ (arithmetic-shift high half) (next-bits! source half)))))

    ;; Draws from 0 to `most` fall into runs of `n`. One in a last, partial run would favour the
    ;; small remainders, and is drawn again.
    (define-syntax draw-below
      (syntax-rules ()
        ((_ n most draw)
         (let retry ()
           (let* ((bits draw)
                  (result (remainder bits n)))
             (if (<= (- bits result) (- most (- n 1))) result (retry)))))))

    (define (next-integer! source n)
      (cond ((and (fixnum? n) (> n 0))
             (if (<= n #x100000000)
                 (draw-below n #xFFFFFFFF (next-word! source))
                 (draw-below n #xFFFFFFFFFFFFFFF (next-60-bits! source))))
            ((and (exact-integer? n) (> n 0))
             (let ((count (integer-length (- n 1))))
               (let retry ()
                 (let ((bits (next-bits! source count)))
                   (if (< bits n) bits (retry))))))
            (else (raise-expected 'random-integer "a positive exact integer" n))))

    (define (random-integer n) (next-integer! default-random-source n))

    (define (check-source who source)
      (unless (random-source? source) (raise-expected who "a random source" source)))

    ;; The call is not a tail call, so that an error names this procedure.
    (define (random-source-make-integers source)
      (check-source 'random-source-make-integers source)
      (lambda (n) (let ((integer (next-integer! source n))) integer)))

    ;;; Reals

    ;; 2^-53, the gap between the flonums just below 1.
    (define flonum-unit 1.1102230246251565e-16)

    (define (next-flonum! source)
      (let ((steps (quotient (next-60-bits! source) 128)))
        (if (= steps 0) (next-flonum! source) (* steps flonum-unit))))

    (define (random-real) (next-flonum! default-random-source))

    (define (make-multiples source unit)
      (let ((count (- (ceiling (/ unit)) 1)))
        (lambda () (* (+ (next-integer! source count) 1) unit))))

    (define random-source-make-reals
      (case-lambda
        ((source) (random-source-make-reals source flonum-unit))
        ((source unit)
         (check-source 'random-source-make-reals source)
         (unless (and (real? unit) (< 0 unit 1))
           (raise-expected 'random-source-make-reals "a unit between 0 and 1" unit))
         (cond ((exact? unit) (make-multiples source unit))
               ((>= unit flonum-unit) (lambda () (next-flonum! source)))
               (else (let ((next (make-multiples source (exact unit))))
                       (lambda ()
                         (let retry ()
                           (let ((rounded (inexact (next))))
                             (if (< rounded 1) rounded (retry)))))))))))

    ;;; States

    (define (random-source-state-ref source)
      (list 'xoshiro128** (word-a source) (word-b source) (word-c source) (word-d source)))

    (define (state? object)
      (define (word? n) (and (fixnum? n) (<= 0 n #xFFFFFFFF)))
      (and (list? object)
           (= (length object) 5)
           (eq? (car object) 'xoshiro128**)
           (not (memq #f (map word? (cdr object))))
           (> (apply + (cdr object)) 0)))

    (define (random-source-state-set! source state)
      (check-source 'random-source-state-set! source)
      (unless (state? state)
        (raise-expected 'random-source-state-set! "the state of a random source" state))
      (apply set-words! source (cdr state)))

    (define all-128-bits #xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF)

    ;; A permutation of the numbers of 128 bits, in which each bit affects all the others. The odd
    ;; multiplier is from the golden ratio.
    (define (scramble n)
      (do ((round 0 (+ round 1))
           (n n (let ((product (bitwise-and (* (+ n 1) #x9E3779B97F4A7C15F39CC0605CEDC835)
                                            all-128-bits)))
                  (bitwise-xor product (arithmetic-shift product -64)))))
          ((= round 4) n)))

    ;; Seeds land far apart on the generator's one cycle, however alike they are.
    (define (seed! source seed)
      (let absorb ((seed seed) (state 0))
        (let ((state (scramble (bitwise-xor state (bitwise-and seed all-128-bits)))))
          (define (word index) (low-word (arithmetic-shift state (* index -32))))
          (if (or (> seed all-128-bits) (= state 0))
              (absorb (arithmetic-shift seed -128) state)
              (set-words! source (word 0) (word 1) (word 2) (word 3))))))

    (define (random-source-pseudo-randomize! source i j)
      (define (check-index index)
        (unless (and (exact-integer? index) (>= index 0))
          (raise-expected 'random-source-pseudo-randomize! "a non-negative exact integer" index)))
      (check-source 'random-source-pseudo-randomize! source)
      (check-index i)
      (check-index j)
      ;; Cantor's pairing gives each pair its own number.
      (seed! source (+ (quotient (* (+ i j) (+ i j 1)) 2) j)))

    (define (system-entropy)
      (guard (problem ((file-error? problem) 0))
        (call-with-port (open-binary-input-file "/dev/urandom")
          (lambda (port)
            (do ((count 0 (+ count 1))
                 (bits 0 (+ (* bits 256) (read-u8 port))))
                ((= count 16) bits))))))

    ;; The time and the old state are enough to differ where the system offers no entropy.
    (define (random-source-randomize! source)
      (check-source 'random-source-randomize! source)
      (seed! source (bitwise-xor (system-entropy)
                                 (next-bits! source 128)
                                 (exact (floor (* (current-second) 1e6))))))))
