;;; Wrong versions of each of the course's passes, which `schist grade` must catch.
;;;
;;;   (PASS "the mistake" STEP PATTERN TEMPLATE "part of what grade says")
;;;
;;; The wrong version is the built-in pass, with every match of the pattern replaced `before` it or
;;; `after` it. src/teaching/grade/patterns.rs has the patterns, and !t is a new variable.

(parse-scheme "evaluates an operand of `or` twice" before
  (or ?a ?b) (if ?a ?a ?b) "output changes")
(parse-scheme "gives #t for the last operand of `and`" before
  (and ?a ?b ?c) (if ?a (if ?b (if ?c #t #f) #f) #f) "output changes")
(parse-scheme "lets the temporary of `or` capture" before
  (or ?a ?b) (let ([t ?a]) (if t t ?b)) "output changes")
(parse-scheme "gives the inits of `let` its scope" before
  (let ?bindings ?body) (letrec ?bindings ?body) "must refuse")
(parse-scheme "accepts a repeated parameter" before
  (lambda (?x ?x) ?body) (lambda (?x) ?body) "must refuse")
(parse-scheme "does not count a primitive's operands" before
  (+ ?a ?b ?c) (+ ?a ?b) "must refuse")

(convert-complex-datum "builds a datum each time" after
  (let ([?x ?init]) (let ([?f (lambda () ?x)]) ?body))
  (let ([?f (lambda () ?init)]) ?body) "output changes")
(convert-complex-datum "swaps the car and the cdr" before
  (quote (?a ?b ?c)) (quote (((() . ?c) . ?b) . ?a)) "output changes")
(convert-complex-datum "takes an empty vector for an immediate" after
  (let ([?v (make-vector '0)]) ?v) '#() "expected a fixnum")
(convert-complex-datum "does not splice the stores of a vector" after
  (let ([?v (make-vector '0)]) ?v) (let ([?v (make-vector '0)]) (begin () ?v)) "expected Expr")

(uncover-assigned "forgets parameters" after
  (lambda ?params (assigned (?x ?more*) ?body)) (lambda ?params (assigned () ?body)) "is missing")
(uncover-assigned "finds only the first" after
  (assigned (?x ?y ?more*) ?body) (assigned (?x) ?body) "is missing")
(uncover-assigned "lists every variable" after
  (let ([?x ?init]) (assigned () ?body)) (let ([?x ?init]) (assigned (?x) ?body))
  "not both bound here and assigned")

(purify-letrec "leaves a value in a letrec" after
  (let ([?x (quote ?n)]) (assigned () ?body)) (letrec ([?x (quote ?n)]) ?body) "expected `lambda`")
(purify-letrec "leaves an assigned procedure in a letrec" after
  (let ([?f (lambda ?params ?inner)]) (assigned (?f) ?body))
  (letrec ([?f (lambda ?params ?inner)]) ?body) "may not be assigned")
(purify-letrec "does not list what it assigns" after
  (let ([?x (void)]) (assigned (?x) ?body)) (let ([?x (void)]) (assigned () ?body)) "is missing")
(purify-letrec "drops an init that nothing uses" before
  (letrec ([?x (set! ?y ?value)]) (assigned () ?body)) ?body "assigned")

(convert-assignments "reads the pair and not its car" after
  (+ (car ?x) ?y) (+ ?x ?y) "ends differently")
(convert-assignments "assigns the cdr" after
  (set-car! ?x ?value) (set-cdr! ?x ?value) "output changes")
(convert-assignments "forgets to wrap a parameter" after
  (lambda (?t) (let ([?x (cons ?t (void))]) ?body)) (lambda (?x) ?body) "ends differently")

(optimize-direct-call "does nothing to nested calls" after
  (let ([?x (let ?inner ?init)]) ?body) ((lambda (?x) ?body) (let ?inner ?init))
  "is left as it was")
(optimize-direct-call "does nothing under a lambda" after
  (lambda ?params (if ?test (let ([?y ?x]) ?y) ?else))
  (lambda ?params (if ?test ((lambda (?y) ?y) ?x) ?else)) "is left as it was")
(optimize-direct-call "reverses the operands" before
  ((lambda (?x ?y) ?body) ?a ?b) ((lambda (?x ?y) ?body) ?b ?a) "output changes")

(remove-anonymous-lambda "misses an operand" after
  (cons (letrec ([?f ?lambda]) ?f) ?b) (cons ?lambda ?b) "expected Expr")
(remove-anonymous-lambda "misses the arm of an `if`" after
  (if ?test (letrec ([?f ?lambda]) ?f) ?else) (if ?test ?lambda ?else) "expected Expr")
(remove-anonymous-lambda "uses one name for them all" after
  (letrec ([?f ?lambda]) ?f) (letrec ([anon.999 ?lambda]) anon.999) "bound more than once")

(sanitize-binding-forms "leaves a lambda that has company" after
  (let (?a ?b) (letrec (?f ?g) ?body)) (let (?a ?b ?f ?g) ?body) "expected Expr")
(sanitize-binding-forms "moves the values too" after
  (let (?values*) (letrec (?procedures*) ?body)) (letrec (?values* ?procedures*) ?body) "`lambda`")
(sanitize-binding-forms "loses the values" after
  (let (?a ?b) (letrec (?f ?g) ?body)) (letrec (?f ?g) ?body) "is not bound")

(uncover-free "leaves out a procedure's own name" after
  (?f (lambda ?params (free (?a* ?f ?b*) ?body))) (?f (lambda ?params (free (?a* ?b*) ?body)))
  "is missing")
(uncover-free "does not pass on what an inner lambda needs" after
  (free (?x) (letrec ?procedures ?body)) (free () (letrec ?procedures ?body)) "is missing")
(uncover-free "takes a variable of `let` for free" after
  (free (?a*) (let ([?x ?init]) ?body)) (free (?x ?a*) (let ([?x ?init]) ?body)) "is not free")
(uncover-free "lists a variable for each use" after
  (free (?x) (* ?x ?x)) (free (?x ?x) (* ?x ?x)) "twice")

(convert-closures "evaluates the operator twice" after
  (let ([?t ?operator]) (?t ?t ?operands*)) (?operator ?operator ?operands*) "output changes")
(convert-closures "does not pass the closure" after
  (?f ?f ?a ?b) (?f ?a ?b) "ends differently")
(convert-closures "passes the closure last" after
  (?f ?f ?a) (?f ?a ?f) "goes wrong")
(convert-closures "fills a closure in another order" after
  (closures ([?f ?code ?a ?b ?c]) ?body) (closures ([?f ?code ?c ?b ?a]) ?body) "expects")

(optimize-known-call "misses the calls inside a procedure" after
  (bind-free (?cp ?f) (if ?test ?then (?label ?f ?n)))
  (bind-free (?cp ?f) (if ?test ?then (?f ?f ?n))) "is left as it was")
(optimize-known-call "drops the closure" after
  (closures ([?f ?label ?free*]) (?label ?f ?operands*))
  (closures ([?f ?label ?free*]) (?label ?operands*)) "ends differently")
(optimize-known-call "takes the wrong label" after
  (closures ([?f ?own ?a*] [?g ?other ?b*]) (cons (?own ?f ?n) ?rest))
  (closures ([?f ?own ?a*] [?g ?other ?b*]) (cons (?other ?f ?n) ?rest)) "the closure of")

(introduce-procedure-primitives "numbers the slots from 1" after
  (procedure-ref ?cp '0) (procedure-ref ?cp '1) "goes wrong")
(introduce-procedure-primitives "fills a closure before its partner is made" after
  (let (?f ?g) (begin ?fill ?rest*)) (let (?f) (begin ?fill (let (?g) (begin ?rest*))))
  "not in scope")
(introduce-procedure-primitives "calls the closure and not its code" after
  ((procedure-code ?f) ?operands*) (?f ?operands*) "not code")
(introduce-procedure-primitives "wraps a label in procedure-code" after
  (let ([?f (make-procedure ?label ?n)]) (?label ?operands*))
  (let ([?f (make-procedure ?label ?n)]) ((procedure-code ?label) ?operands*)) "ends differently")

(lift-letrec "keeps only the first procedure" after
  (letrec (?first ?second ?more*) ?body) (letrec (?first) ?body) "is not bound")
(lift-letrec "leaves a letrec in a procedure" after
  (letrec (?inner [?label (lambda ?params ?code)]) ?body)
  (letrec ([?label (lambda ?params (letrec (?inner) ?code))]) ?body) "expected Expr")
(lift-letrec "makes no letrec when there are no procedures" after
  (letrec () ?body) ?body "expected")

(normalize-context "takes 0 for false" before
  (if '0 ?then ?else) ?else "output changes")
(normalize-context "drops the operands of an unused primitive" before
  (begin (cons ?a ?b) ?last) ?last "output changes")
(normalize-context "drops the operand of an unused predicate" before
  (begin (pair? ?a) ?last) ?last "output changes")
(normalize-context "leaves a predicate where a value is needed" after
  (if (eq? ?a ?b) '#t '#f) (eq? ?a ?b) "expected Value")
(normalize-context "tests a value the wrong way round" after
  (if ?test (false) (true)) ?test "output changes")

(specify-representation "does not untag a factor" after
  (* ?a (sra ?b 3)) (* ?a ?b) "output changes")
(specify-representation "untags after multiplying" after
  (* ?a (sra ?b 3)) (sra (* ?a ?b) 3) "output changes")
(specify-representation "leaves no room for a vector's length" after
  (alloc (+ ?length 8)) (alloc ?length) "outside every object")
(specify-representation "tests only the tag for boolean?" after
  (logand ?x 247) (logand ?x 7) "output changes")
(specify-representation "takes <= for <" after
  (<= ?a ?b) (< ?a ?b) "output changes")
(specify-representation "evaluates a vector's length twice" before
  (make-vector (begin ?effect ?n)) (make-vector (begin ?effect ?effect ?n)) "output changes")
