;;; Balanced trees: counts random keys in persistent red-black maps.

(import (scheme base) (scheme read) (scheme write))

;; A leaf is #f.
(define-record-type tree
  (node colour left key value right)
  node?
  (colour colour)
  (left left)
  (key key)
  (value value)
  (right right))

(define (red? tree) (and tree (eq? (colour tree) 'red)))

(define (blacken tree) (node 'black (left tree) (key tree) (value tree) (right tree)))

(define (balance shade low k v high)
  (cond ((eq? shade 'red) (node shade low k v high))
        ((and (red? low) (red? (left low)))
         (node 'red (blacken (left low)) (key low) (value low) (node 'black (right low) k v high)))
        ((and (red? low) (red? (right low)))
         (let ((top (right low)))
           (node 'red
                 (node 'black (left low) (key low) (value low) (left top))
                 (key top)
                 (value top)
                 (node 'black (right top) k v high))))
        ((and (red? high) (red? (left high)))
         (let ((top (left high)))
           (node 'red
                 (node 'black low k v (left top))
                 (key top)
                 (value top)
                 (node 'black (right top) (key high) (value high) (right high)))))
        ((and (red? high) (red? (right high)))
         (node 'red
               (node 'black low k v (left high))
               (key high)
               (value high)
               (blacken (right high))))
        (else (node shade low k v high))))

(define (count tree new)
  (define (insert tree)
    (if tree
        (let ((k (key tree)) (v (value tree)))
          (cond ((< new k) (balance (colour tree) (insert (left tree)) k v (right tree)))
                ((> new k) (balance (colour tree) (left tree) k v (insert (right tree))))
                (else (node (colour tree) (left tree) k (+ v 1) (right tree)))))
        (node 'red #f new 1 #f)))
  (blacken (insert tree)))

(define (fold f total tree)
  (if tree
      (fold f (f (key tree) (value tree) (fold f total (left tree))) (right tree))
      total))

(define (grow tree size seed range)
  (if (= size 0)
      tree
      (grow (count tree (remainder seed range))
            (- size 1)
            (remainder (* seed 48271) 2147483647)
            range)))

(let* ((rounds (read)) (size (read)))
  (do ((round 1 (+ round 1))) ((> round rounds))
    (let ((tree (grow #f size round size))
          (mix (lambda (key value total) (remainder (+ (* total 31) (* key value)) 1000003))))
      (write (fold mix 0 tree))
      (newline))))
