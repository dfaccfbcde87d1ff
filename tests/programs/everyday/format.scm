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

;; Columns are the port's own, even once it has been flushed.
(display "λλλ")
(flush-output-port)
(printf "~6t|~:@(a~10t|~&b~)~&~&")
(display "c")
(printf "~&~x~_~,20f ~,1f~%" 255 0.1 (+ (expt 10 20) 1/2))

;; A call with a constant string, which is open-coded, does what any other does.
(let ((control "~a and ~d"))
  (show (format control "~a" 2) (format "~a and ~d" "~a" 2) (apply format control '("~a" 2))
        (map format '("~~" "~3~"))))

(fails (format "~q" 1))
(fails (fprintf 1 "~a" 1))
(fails (printf "~r" "1"))
(fails (format "~:t"))
(fails (format "~<~:>"))
(fails (format "~1,2%"))
(fails (format "~v%" 'x))
(fails (format "~[a~:;b~;c~]" 0))
(fails (format "~:*"))
(fails (format "~e" "1"))
(fails (format "~"))
(fails (format "~{~a" '()))
(fails (format "~{x~}" '(1)))
(fails (format "~a ~a" 1))
(fails (format "~a" 1 2))
(fails (format 5 "~a" 1))
(fails (errorf 'mine "bad ~s" "thing"))
