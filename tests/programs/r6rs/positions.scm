;; Positions in textual ports, whatever the text.
(import (rnrs))

(define (show . items) (write items) (newline))

;; A string port against a list of characters, under moves and writes of every width.
(define seed 1)
(define (random bound)
  (set! seed (mod (+ (* seed 1103515245) 12345) 2147483648))
  (mod (div seed 65536) bound))

(define (random-text letters)
  (do ((left (random 5) (- left 1))
       (chars '() (cons (string-ref letters (random (string-length letters))) chars)))
      ((= left 0) (list->string chars))))

(define (overwritten text at new)
  (let ((size (string-length text)))
    (string-append (substring text 0 at) new
                   (substring text (min size (+ at (string-length new))) size))))

(define (agrees? port extract letters)
  (let loop ((step 0) (text "") (at 0))
    (cond ((and (= (random 2) 0) (not (= (port-position port) at))) #f)
          ((= step 30) (string=? (extract) text))
          ((= (random 3) 0)
           (let ((to (random (+ (string-length text) 1))))
             (set-port-position! port to)
             (loop (+ step 1) text to)))
          (else
           (let ((new (random-text (if (< step 12) "abc" letters))))
             (if (even? step) (put-string port new) (string-for-each (writer port) new))
             (loop (+ step 1) (overwritten text at new) (+ at (string-length new))))))))

(define (writer port) (lambda (char) (put-char port char)))

(let-values (((port extract) (open-string-output-port)))
  (show (let loop ((round 0))
          (or (= round 40) (and (agrees? port extract "abé€😀") (loop (+ round 1)))))))

(let* ((port (open-string-input-port "αβ😀d"))
       (first (get-char port)) (after (port-position port)))
  (set-port-position! port 3)
  (let* ((last (get-char port)) (end (port-position port)))
    (set-port-position! port 2)
    (show first after last end (get-char port)
          (guard (e ((i/o-invalid-position-error? e) (i/o-error-position e)))
            (set-port-position! port 5)))))

;; A custom port's positions need not count characters, though it has been read ahead.
(define (custom text wrap unwrap)
  (let ((at 0))
    (make-custom-textual-input-port "custom"
      (lambda (buffer start count)
        (let ((count (min count (- (string-length text) at))))
          (get-string-n! (open-string-input-port (substring text at (+ at count)))
                         buffer start count)
          (set! at (+ at count))
          count))
      (lambda () (wrap at))
      (and unwrap (lambda (position) (set! at (unwrap position))))
      #f)))

(define (tour port)
  (let* ((start (begin (lookahead-char port) (port-position port)))
         (middle (begin (get-string-n port 2) (port-position port)))
         (rest (get-string-all port)))
    (set-port-position! port middle)
    (show start middle rest (get-char port))))

(tour (custom "aβcd" values values))
(tour (custom "aβcd" list car))
(tour (custom "aβcd" (lambda (at) (* at 4)) (lambda (position) (/ position 4))))

(let ((port (custom "abc" (lambda (at) (* at 4)) #f)))
  (get-char port)
  (show (guard (e ((assertion-violation? e) (condition-who e))) (port-position port))))

;; The CR is the last character of the first part to be decoded.
(let* ((bytes (string->utf8 (string-append (make-string 1024 #\a) "\r\nb")))
       (port (open-bytevector-input-port bytes (make-transcoder (latin-1-codec) 'crlf))))
  (get-line port)
  (set-port-position! port (port-position port))
  (show (get-string-all port)))
