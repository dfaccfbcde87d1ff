;; Strings and symbols.

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (write (list expression ...)) (newline)))))

(define-syntax fails
  (syntax-rules ()
    ((_ expression)
     (guard (e (#t (show (error-object-message e) (error-object-irritants e)))) expression))))

(show (string-index "abcb" #\b) (string-rindex "abcb" #\b) (string-index "a1" char-numeric? 0 1))
(show (string-contains "aabaabaac" "aabaac") (string-contains "ab" "") (string-contains "a" "ab")
      (string-search-all "aa" "aaaa") (string-search-forward "a" "aba" 1)
      (string-search-backward "ab" "abab" 3) (substring? "b" "abc"))
(show (string-split "a,,b," #\,) (string-split " a  b ") (string-split "a::b" "::")
      (string-join '("a" "b")) (string-join '("a" "b") ", ") (string-join '()))
(show (string-prefix? "a" "ab") (string-suffix? "a" "ab") (string-null? "") (string-reverse "ab"))
(show (string-pad-left "12" 3) (string-pad-left "123" 2) (string-pad-right "12" 3 #\.)
      (string-trim " a ") (string-trim-left " a ") (string-trim-right "  "))
(show (symbol-append 'a 'b) (symbol<? 'a 'b) (symbol? (gensym 'x))
      (eq? (gensym) (generate-uninterned-symbol)))
(show (string-split ",a,,b,," ",") (string-split "" ",") (string-split "" #\,) (string-trim "xxax" "x")
      (string-trim-right "xax" #\x) (string-trim-both "1a1" char-numeric?) (string-reverse "abcd" 1 3)
      (string-join '("a" "b") "," 'suffix) (string-search-all "a" "aaaa" 1 3) (string-prefix? "xa" "ab" 1))
(fails (string-trim "1a" char-numeric?))
(fails (string-index "a" "a"))
(fails (string-split "a" ""))
