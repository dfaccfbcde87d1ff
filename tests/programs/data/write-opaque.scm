;; How values without a written form are shown.
(import (scheme base) (scheme write))

(define-record-type <node> (make-node label next) node? (label label) (next next set-next!))
(define-record-type unit (make-unit) unit?)

(define (twice x) (* 2 x))

(define loop (make-node "a" #f))
(set-next! loop loop)

(for-each (lambda (value) (write value) (newline))
          (list (make-node 1 '(2)) (make-unit) loop twice (eof-object) (if #f #f)
                (open-input-bytevector #u8()) (current-output-port)
                (guard (condition (#t condition)) (error "it broke:" 1 "two"))))
