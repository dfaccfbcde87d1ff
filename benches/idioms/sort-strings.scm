;;; A merge sort of the program's own, with `string<?` and `<` as the comparison.
(import (scheme base) (scheme read) (scheme write))

(define (merge-by less? a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((less? (car b) (car a)) (cons (car b) (merge-by less? a (cdr b))))
        (else (cons (car a) (merge-by less? (cdr a) b)))))
(define (sort-by less? items count)
  (if (= count 1)
      (list (car items))
      (let ((half (quotient count 2)))
        (merge-by less?
                  (sort-by less? items half)
                  (sort-by less? (list-tail items half) (- count half))))))
(define numbers (do ((i 0 (+ i 1)) (all '() (cons (modulo (* i 7919) 10007) all))) ((= i 200) all)))
(define words (map (lambda (n) (string-append "w" (number->string n))) numbers))
(define (step i)
  (+ (string-length (car (sort-by string<? words 200))) (cadr (sort-by < numbers 200))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
