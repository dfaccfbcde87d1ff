;;; The list procedures of R7RS.
;;;
;;; A walk that allocates, or calls the program's code, must not keep alive the items that it has
;;; passed. So it holds only the rest of its list, and takes a pair's cdr before it hands the car
;;; over. It checks its argument with `list-start`, and then each step with `if-pair`.

(define-library (schist lists)
  (import (schist core) (schist equality) (only (schist combining) define-combining))
  (export list? length make-list append reverse list-tail list-ref list-set! list-copy
          memq memv member assq assv assoc map for-each
          not-a-list check-count list-start list-starts if-pair heads tails
          map-lists for-each-lists)
  (begin
    (define (not-a-list who object)
      (raise-expected who "a list" object))

    ;; Only for a walk that cannot cause a collection, and so may hold on to `whole`.
    (define (check-list-end who end whole)
      (unless (null? end) (not-a-list who whole)))

    (define (list-start who object)
      (if (or (pair? object) (null? object)) object (not-a-list who object)))

    ;; The items are gone by now, so the message shows them as an ellipsis.
    (define (improper-list who end)
      (not-a-list who (cons '... end)))

    (define-syntax if-pair
      (syntax-rules ()
        ((_ (who rest) more done)
         (cond ((pair? rest) more)
               (else (unless (null? rest) (improper-list who rest)) done)))))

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
              ((null? rest) reversed)
              (else (not-reversible reversed rest)))))

    ;; Puts the argument together again, for the message.
    (define (not-reversible reversed end)
      (if (null? reversed)
          (raise-expected 'reverse "a list" end)
          (not-reversible (cdr reversed) (cons (car reversed) end))))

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
        ((key items same?)
         (let loop ((rest (list-start 'member items)))
           (if-pair ('member rest) (if (same? key (car rest)) rest (loop (cdr rest))) #f)))))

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
        ((key entries same?)
         (let loop ((rest (list-start 'assoc entries)))
           (if-pair ('assoc rest)
             (let ((entry (car rest)))
               (cond ((not (pair? entry)) (raise-expected 'assoc "a list of pairs" rest))
                     ((same? key (car entry)) entry)
                     (else (loop (cdr rest)))))
             #f)))))

    (define (list-starts who lists)
      (do ((rest lists (cdr rest)))
          ((null? rest) lists)
        (list-start who (car rest))))

    ;; The first item of each list, or #f once any has run out.
    (define (heads who lists)
      (let check ((rest lists))
        (if (null? rest)
            (first-items lists)
            (let ((items (car rest)))
              (if-pair (who items) (check (cdr rest)) #f)))))

    (define (first-items lists)
      (if (null? lists) '() (cons (caar lists) (first-items (cdr lists)))))

    (define (tails lists)
      (if (null? lists) '() (cons (cdar lists) (tails (cdr lists)))))

    ;; It builds the result as it returns, and changes no pair, so a continuation may re-enter it.
    (define-combining map (lefts rights)
      (case-lambda
        ((procedure items)
         (let loop ((rest (list-start 'map items)))
           (if-pair ('map rest)
             (let* ((next (cdr rest)) (item (procedure (car rest))))
               (cons item (loop next)))
             '())))
        ((procedure lefts rights)
         (let loop ((left (list-start 'map lefts)) (right (list-start 'map rights)))
           (if-pair ('map left)
             (if-pair ('map right)
               (let* ((lefts (cdr left))
                      (rights (cdr right))
                      (item (procedure (car left) (car right))))
                 (cons item (loop lefts rights)))
               '())
             '())))
        ((procedure firsts seconds thirds)
         (let loop ((a (list-start 'map firsts))
                    (b (list-start 'map seconds))
                    (c (list-start 'map thirds)))
           (if (and (pair? a) (pair? b) (pair? c))
               (let* ((as (cdr a)) (bs (cdr b)) (cs (cdr c))
                      (item (procedure (car a) (car b) (car c))))
                 (cons item (loop as bs cs)))
               (if-pair ('map a) (if-pair ('map b) (if-pair ('map c) '() '()) '()) '()))))
        ((procedure first . others) (map-lists 'map procedure (cons first others)))))

    (define (map-lists who procedure lists)
      (let loop ((lists (list-starts who lists)))
        (let ((arguments (heads who lists)))
          (if arguments
              (let* ((next (tails lists)) (item (apply-to-list procedure arguments)))
                (cons item (loop next)))
              '()))))

    (define for-each
      (case-lambda
        ((procedure items)
         (let loop ((rest (list-start 'for-each items)))
           (if-pair ('for-each rest)
             (let ((next (cdr rest))) (procedure (car rest)) (loop next))
             (void))))
        ((procedure lefts rights)
         (let loop ((left (list-start 'for-each lefts)) (right (list-start 'for-each rights)))
           (if-pair ('for-each left)
             (if-pair ('for-each right)
               (let ((lefts (cdr left)) (rights (cdr right)))
                 (procedure (car left) (car right))
                 (loop lefts rights))
               (void))
             (void))))
        ((procedure first . others) (for-each-lists 'for-each procedure (cons first others)))))

    (define (for-each-lists who procedure lists)
      (let loop ((lists (list-starts who lists)))
        (let ((arguments (heads who lists)))
          (when arguments
            (let ((next (tails lists)))
              (apply-to-list procedure arguments)
              (loop next))))))))
