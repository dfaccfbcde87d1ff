;; The directives of `format`, and its destinations.

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (write (list expression ...)) (newline)))))

(define-syntax fails
  (syntax-rules ()
    ((_ expression)
     (guard (e (#t (show (error-object-message e) (error-object-irritants e)))) expression))))

(format #t "~a ~s ~c~%" "a" "a" #\a)
(format (current-output-port) "~b ~o ~x~n" 5 8 16)
(fprintf (current-output-port) "~~~2%")
(show (format "~A" 1) (format #f "~a~a" 1 2) (format "plain"))
(printf "[~5a][~5@a][~5,,,'.s][~va]~%" 1 2 "x" 3 'v)
(printf "[~5d][~5,'0d][~:d][~@d][~8,'0b][~3d][~:d]~%" 3 4 -1234567 5 5 'a 123)
(printf "[~,2f][~8,3f][~f][~f][~3f][~5f][~,2f][~$][~,1@f][~f]~%"
        3.14159 1/3 2 0.1 3.14159 1.5 -0.001 2.5 9.96 +inf.0)
(printf "~{~a~^, ~}; ~:{~a=~a ~}; ~{~{~a~}|~}; ~@{<~a>~}~%"
        '(1 2 3) '((a 1) (b 2)) '((1 2) ()) 8 9)
(printf "~d item~:p, ~d fl~:@p, ~
         joined~%" 1 2)
(fails (format "~q" 1))
(fails (format "~"))
(fails (format "~{~a" '()))
(fails (format "~{x~}" '(1)))
(fails (format "~a ~a" 1))
(fails (format "~a" 1 2))
(fails (format 5 "~a" 1))
(fails (errorf 'mine "bad ~s" "thing"))
