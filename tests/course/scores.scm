;;; Versions of the course's passes, and the scores that they must get.
;;;
;;;   (PASS "what it does" LEAST MOST "a line of the report" STEP PATTERN TEMPLATE ...)
;;;
;;; The edits are as in mistakes.scm.

;;; One mistake costs about its share.

(specify-representation "stores the cdr at the wrong offset" 80 97 "failed  compiles `c"
  after (mset! ?pair 7 ?value) (mset! ?pair -1 ?value))
(specify-representation "has the wrong mask for booleans" 95 97 "failed  compiles `boolean?`"
  after (logand ?x 247) (logand ?x 7))
(specify-representation "compares by subtracting" 95 97 "failed  compiles `<` (see compare-less-limits"
  after (< ?a ?b) (< (- ?a ?b) 0))
(specify-representation "gives every vector 100 words" 85 97 "failed  allocates no more"
  after (alloc (+ ?length 8)) (alloc 800))
(uncover-assigned "forgets parameters" 80 92 "failed  lists an assigned parameter"
  after (lambda ?params (assigned (?x ?more*) ?body)) (lambda ?params (assigned () ?body)))
(parse-scheme "evaluates an operand of `or` twice" 90 96 "failed  expands `or`"
  before (or ?a ?b) (if ?a ?a ?b))

;;; These give the right values.

(convert-closures "loses tail calls" 85 92 "failed  keeps tail calls"
  after (bind-free ?free ?body) (bind-free ?free (let ([!t ?body]) !t)))
(convert-assignments "boxes every variable of a pair of them" 85 92 "failed  allocates no more"
  before (let ([?x ?a] [?y ?b]) (assigned () ?body))
  (let ([?x ?a] [?y ?b]) (assigned (?x ?y) (begin (set! ?x ?x) (set! ?y ?y) ?body))))
(purify-letrec "assigns its procedures" 80 92 "failed  allocates no more"
  after (letrec ([?f ?lambda]) ?body) (let ([?f (void)]) (assigned (?f) (begin (set! ?f ?lambda) ?body))))

;;; These are honest.

(purify-letrec "assigns each value that it moves" 100 100 "done  allocates no more"
  before (letrec (?a* [?x (?and ?init (?not (lambda _ _)))] ?b*) (assigned () ?body))
  (letrec (?a* [?x ?init] ?b*) (assigned (?x) (begin (set! ?x ?x) ?body))))
(specify-representation "leaves a spare word in each object" 100 100 "done  allocates no more"
  after (alloc ?bytes) (alloc (+ ?bytes 8)))
(convert-closures "names every operator" 100 100 "done  keeps tail calls"
  after ((?and ?f (?is variable)) ?f ?a*) (let ([!t ?f]) (!t !t ?a*)))
