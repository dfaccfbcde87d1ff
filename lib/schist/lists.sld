;;; The list procedures of R7RS.

(define-library (schist lists)
  (import (schist core) (schist equality))
  (export list? length make-list append reverse list-tail list-ref list-set! list-copy
          memq memv member assq assv assoc map for-each
          not-a-list check-count check-list-end heads tails)
  (begin
    (define (not-a-list who object)
      (raise-expected who "a list" object))

    ;; Call it where a walk down `whole` has found something that is not a pair.
    (define (check-list-end who end whole)
      (unless (null? end) (not-a-list who whole)))

    ;; The slow walker takes one step for every two, so on a cycle the fast one catches it.
    (define (list? object)
      (let loop ((fast object) (slow object))
        (if (pair? fast)
            (let ((next (cdr fast)))
              (if (pair? next)
                  (and (not (eq? next slow)) (loop (cdr next) (cdr slow)))
                  (null? next)))
            (null? fast))))

    (define (length items)
      (let loop ((rest items) (count 0))
        (cond ((null? rest) count)
              ((and (pair? rest) (< count 10000000)) (loop (cdr rest) (+ count 1)))
              (else (careful-length items)))))

    ;; Only a very long list is worth checking for a cycle.
    (define (careful-length items)
      (unless (list? items) (not-a-list 'length items))
      (do ((rest items (cdr rest))
           (count 0 (+ count 1)))
          ((null? rest) count)))

    (define (check-count who count)
      (unless (and (fixnum? count) (>= count 0))
        (raise-expected who "a non-negative fixnum" count)))

    (define make-list
      (case-lambda
        ((count) (make-list count 0))
        ((count fill)
         (check-count 'make-list count)
         (do ((count count (- count 1))
              (items '() (cons fill items)))
             ((<= count 0) items)))))

    (define append
      (case-lambda
        ((front back)
         (let copy ((rest front))
           (cond ((pair? rest) (let ((item (car rest))) (cons item (copy (cdr rest)))))
                 (else (check-list-end 'append rest front) back))))
        ((first second third) (append first (append second third)))
        (() '())
        ((first . rest)
         (let join ((first first) (rest rest))
           (if (null? rest) first (append first (join (car rest) (cdr rest))))))))

    (define (reverse items)
      (let loop ((rest items) (reversed '()))
        (cond ((pair? rest) (loop (cdr rest) (cons (car rest) reversed)))
              (else (check-list-end 'reverse rest items) reversed))))

    (define (skip who items count)
      (check-count who count)
      (let loop ((rest items) (left count))
        (cond ((<= left 0) rest)
              ((pair? rest) (loop (cdr rest) (- left 1)))
              (else (too-short who count)))))

    (define (too-short who index)
      (raise-expected who "an index within the list" index))

    (define (pair-at who items index)
      (let ((rest (skip who items index)))
        (if (pair? rest) rest (too-short who index))))

    (define (list-tail items count) (skip 'list-tail items count))
    (define (list-ref items index) (car (pair-at 'list-ref items index)))
    (define (list-set! items index item) (set-car! (pair-at 'list-set! items index) item))

    (define (list-copy items)
      (if (pair? items) (cons (car items) (list-copy (cdr items))) items))

    (define-syntax search-items
      (syntax-rules ()
        ((_ who same? key items)
         (let loop ((rest items))
           (cond ((not (pair? rest)) (check-list-end 'who rest items) #f)
                 ((same? key (car rest)) rest)
                 (else (loop (cdr rest))))))))

    (define (memq key items) (search-items memq eq? key items))
    (define (memv key items) (search-items memv eqv? key items))
    (define member
      (case-lambda
        ((key items) (search-items member equal? key items))
        ((key items same?) (search-items member same? key items))))

    (define-syntax search-entries
      (syntax-rules ()
        ((_ who same? key entries)
         (let loop ((rest entries))
           (if (pair? rest)
               (let ((entry (car rest)))
                 (cond ((not (pair? entry)) (raise-expected 'who "a list of pairs" entries))
                       ((same? key (car entry)) entry)
                       (else (loop (cdr rest)))))
               (begin (check-list-end 'who rest entries) #f))))))

    (define (assq key entries) (search-entries assq eq? key entries))
    (define (assv key entries) (search-entries assv eqv? key entries))
    (define assoc
      (case-lambda
        ((key entries) (search-entries assoc equal? key entries))
        ((key entries same?) (search-entries assoc same? key entries))))

    ;; The first item of each list, or #f once any has run out.
    (define (heads who lists)
      (cond ((null? lists) '())
            ((pair? (car lists))
             (let ((rest (heads who (cdr lists))))
               (and rest (cons (caar lists) rest))))
            (else (check-list-end who (car lists) (car lists)) #f)))

    (define (tails lists)
      (if (null? lists) '() (cons (cdar lists) (tails (cdr lists)))))

    ;; It builds the result as it returns, and changes no pair, so a continuation may re-enter it.
    (define map
      (case-lambda
        ((procedure items)
         (let loop ((rest items))
           (cond ((pair? rest)
                  (let* ((next (cdr rest)) (item (procedure (car rest))))
                    (cons item (loop next))))
                 (else (check-list-end 'map rest items) '()))))
        ((procedure lefts rights)
         (let loop ((left lefts) (right rights))
           (cond ((not (pair? left)) (check-list-end 'map left lefts) '())
                 ((not (pair? right)) (check-list-end 'map right rights) '())
                 (else (let ((item (procedure (car left) (car right))))
                         (cons item (loop (cdr left) (cdr right))))))))
        ((procedure first . others)
         (let loop ((lists (cons first others)))
           (let ((arguments (heads 'map lists)))
             (if arguments
                 (let ((item (apply-to-list procedure arguments)))
                   (cons item (loop (tails lists))))
                 '()))))))

    (define for-each
      (case-lambda
        ((procedure items)
         (let loop ((rest items))
           (cond ((pair? rest) (procedure (car rest)) (loop (cdr rest)))
                 (else (check-list-end 'for-each rest items)))))
        ((procedure lefts rights)
         (let loop ((left lefts) (right rights))
           (cond ((not (pair? left)) (check-list-end 'for-each left lefts))
                 ((not (pair? right)) (check-list-end 'for-each right rights))
                 (else (procedure (car left) (car right))
                       (loop (cdr left) (cdr right))))))
        ((procedure first . others)
         (let loop ((lists (cons first others)))
           (let ((arguments (heads 'for-each lists)))
             (when arguments
               (apply-to-list procedure arguments)
               (loop (tails lists))))))))))
