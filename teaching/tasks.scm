;;; The things that each of the course's passes must do, for `schist grade`.
;;;
;;;   (PASS ("the task" PATTERN) ...)
;;;
;;; A program asks for a task if some expression of the pass's input matches the pattern; see
;;; src/teaching/grade/patterns.rs. One that must be refused asks for the first task with a
;;; (?refused "phrase" ...) that has part of the built-in pass's message.

(parse-scheme
  ("quotes numbers" (?is number))
  ("quotes booleans" (?is boolean))
  ("keeps quoted data" (quote _))
  ("renames the variables of `let`" (let (_ _*) _*))
  ("renames the variables of `letrec`" (letrec (_ _*) _*))
  ("renames parameters" (lambda (_ _*) _*))
  ("renames the variable of `set!`" (set! _ _))
  ("tells a variable from one that it shadows"
    (let (_* [?x _] _*) _* (?has (?or (let (_* [?x _] _*) _*) (lambda (_* ?x _*) _*))) _*))
  ("lets a variable shadow a keyword or a primitive"
    (let (_* [(?or if let quote begin not void +) _] _*) _*))
  ("expands `and`" (and _*))
  ("expands `or`" (or _*))
  ("expands `not`" (not _))
  ("gives `if` its missing arm" (if _ _))
  ("makes one expression of a body" ((?or lambda let letrec) _ _ _ _*))
  ("refuses a variable that is not bound" (?refused "is not bound"))
  ("refuses a name that is bound twice" (?refused "is bound twice"))
  ("refuses a form of the wrong shape" (?refused "this is not how" "expected a name"))
  ("refuses a primitive with the wrong number of operands" (?refused "but is given"))
  ("refuses a keyword or a primitive as a value" (?refused "only at the head"))
  ("refuses what the course's Scheme lacks" (?refused "is not an expression" "expected a fixnum")))

(convert-complex-datum
  ("builds a quoted pair" (quote (?is pair)))
  ("builds a list in its order" (quote (_ _ _*)))
  ("builds a quoted vector" (quote (?is vector)))
  ("builds an empty vector" (quote #()))
  ("builds data inside data" (quote (_* (?or (?is pair) (?is vector)) _*)))
  ("builds a datum once, though it is quoted in a lambda"
    (lambda _ (?has (quote (?or (?is pair) (?is vector))))))
  ("builds each of several data"
    (?and (?has (quote (?and ?one (?or (?is pair) (?is vector)))))
          (?has (quote (?and (?not ?one) (?or (?is pair) (?is vector))))))))

(uncover-assigned
  ("gives each `let` a list" (let _ _))
  ("gives each `letrec` a list" (letrec _ _))
  ("gives each `lambda` a list" (lambda _ _))
  ("lists an assigned variable of `let`" (let (_* [?x _] _*) (?has (set! ?x _))))
  ("lists an assigned variable of `letrec`" (?and (letrec (_* [?x _] _*) _) (?has (set! ?x _))))
  ("lists an assigned parameter" (lambda (_* ?x _*) (?has (set! ?x _))))
  ("lists every assigned variable of a form"
    (let (_* [?x _] _* [?y _] _*) (?and (?has (set! ?x _)) (?has (set! ?y _)))))
  ("finds an assignment in an inner `lambda`"
    (let (_* [?x _] _*) (?has (lambda _ (?has (set! ?x _))))))
  ("finds an assignment in an init, or in another assignment"
    (?or (let (_* [_ (?has (set! _ _))] _*) _) (set! _ (?has (set! _ _))))))

(purify-letrec
  ("moves a constant out of a `letrec`" (letrec (_* [_ (quote _)] _*) _))
  ("moves a computed value out"
    (letrec (_* [_ (?not (?or (quote _) (lambda _ _)))] _*) _))
  ("moves an assigned procedure out" (letrec (_* [?f (lambda _ _)] _*) (assigned (_* ?f _*) _)))
  ("lists an assigned value that it moves"
    (letrec (_* [?x (?not (lambda _ _))] _*) (assigned (_* ?x _*) _)))
  ("binds a value that mentions itself" (letrec (_* [?x (?and (?not (lambda _ _)) (?has ?x))] _*) _))
  ("lets the procedures see the values"
    (?and (letrec (_* [?x (?not (lambda _ _))] _*) _) (letrec (_* [_ (lambda _ (?has ?x))] _*) _)))
  ("keeps the effect of an init"
    (letrec (_* [_ (?and (?not (lambda _ _)) (?has ((?or set! set-car!) _ _)))] _*) _)))

(convert-assignments
  ("removes empty `assigned` lists" (assigned () _))
  ("boxes an assigned variable of `let`" (let _ (assigned (_ _*) _)))
  ("boxes an assigned parameter" (lambda _ (assigned (_ _*) _)))
  ("boxes several variables of one form" (assigned (_ _ _*) _))
  ("leaves the other variables of that form alone"
    (?or (let (_ _ _*) (assigned (_) _)) (lambda (_ _ _*) (assigned (_) _))))
  ("turns `set!` into a store" (set! _ _))
  ("converts the value of a `set!`" (set! ?x (?has ?x)))
  ("shares a box with an inner `lambda`" (assigned (_* ?x _*) (?has (lambda _ (?has ?x))))))

(optimize-direct-call
  ("converts a call with no operands" ((lambda () _)))
  ("converts a call with one operand" ((lambda (_) _) _))
  ("binds several operands in their order" ((lambda (_ _ _*) _) _ _ _*))
  ("converts a call in the body of another" ((lambda _ (?has ((lambda _ _) _*))) _*))
  ("converts a call in an operand of another" ((lambda _ _) _* (?has ((lambda _ _) _*)) _*))
  ("converts a call in a procedure"
    ((?or let letrec) (_* [_ (lambda _ (?has ((lambda _ _) _*)))] _*) _))
  ("leaves a call with the wrong number of operands" ((lambda (_) _) _ _)))

(remove-anonymous-lambda
  ("names a lambda that is an operand" ((?not (?or lambda let letrec if begin)) _* (lambda _ _) _*))
  ("names a lambda that is an operator" ((lambda _ _) _*))
  ("names a lambda that is the body of another" (lambda _ (lambda _ _)))
  ("names a lambda that is the body of a `let` or a `letrec`" ((?or let letrec) _ (lambda _ _)))
  ("names a lambda in an `if`" (if _* (lambda _ _) _*))
  ("names a lambda in a `begin`" (begin _* (lambda _ _) _*))
  ("looks inside a lambda that has a name"
    ((?or let letrec) (_* [_ (lambda _ (?has (lambda _ _)))] _*) _)))

(sanitize-binding-forms
  ("moves a lone lambda to a `letrec`" (let ([_ (lambda _ _)]) _))
  ("moves several lambdas" (let (_* [_ (lambda _ _)] _* [_ (lambda _ _)] _*) _))
  ("leaves the values of that `let` where they are"
    (?and (let (_* [_ (lambda _ _)] _*) _) (let (_* [_ (?not (lambda _ _))] _*) _)))
  ("looks inside procedures" (lambda _ (?has (let (_* [_ (lambda _ _)] _*) _))))
  ("looks inside inits"
    (let (_* [_ (?and (?not (lambda _ _)) (?has (let (_* [_ (lambda _ _)] _*) _)))] _*) _))
  ("looks inside bodies" ((?or let letrec) _ (?has (let (_* [_ (lambda _ _)] _*) _)))))

(uncover-free
  ("leaves out a lambda's own parameters" (lambda (_* ?x _*) (?has ?x)))
  ("leaves out the variables that its body binds" (lambda _ (?has ((?or let letrec) (_ _*) _))))
  ("lists a variable of an outer `let`" (let (_* [?x _] _*) (?has (lambda _ (?has ?x)))))
  ("lists a parameter of an outer lambda" (lambda (_* ?x _*) (?has (lambda _ (?has ?x)))))
  ("lists a procedure's own name" (letrec (_* [?f (lambda _ (?has ?f))] _*) _))
  ("lists another procedure of its `letrec`"
    (?and (letrec (_* [?f _] _*) _) (letrec (_* [(?not ?f) (lambda _ (?has ?f))] _*) _)))
  ("lists what only an inner lambda needs"
    ((?or let letrec) (_* [?x _] _*) (?has (lambda _ (?has (lambda _ (?has ?x)))))))
  ("lists a variable once, however often it is used"
    (let (_* [?x _] _*) (?has (lambda _ (?has (_ ?x ?x)))))))

(convert-closures
  ("makes a closure that holds nothing" (free () _))
  ("makes a closure that holds one variable" (free (_) _))
  ("keeps several free variables in one order" (free (_ _ _*) _))
  ("lets a closure hold itself" (letrec (_* [?f (lambda _ (free (_* ?f _*) _))] _*) _))
  ("converts a `letrec` of several procedures" (letrec (_ _ _*) _))
  ("converts a lambda inside another" (lambda _ (?has (lambda _ _))))
  ("passes the closure to a call of a variable" ((?is variable) _*))
  ("evaluates any other operator once" ((?is pair) _*)))

(optimize-known-call
  ("finds a call in the body of `closures`" (closures (_* [?f _*] _*) (?has (?f _*))))
  ("finds a procedure's call of itself"
    (letrec (_* [?code (lambda _ (?has (?f _*)))] _*) (closures (_* [?f ?code _*] _*) _)))
  ("finds a call of another procedure of the group"
    (letrec (_* [?code (lambda _ (?has (?f _*)))] _*) (closures (_* [?f (?not ?code) _*] _*) _)))
  ("finds a call of an outer procedure" (closures (_* [?f _*] _*) (?has (lambda _ (?has (?f _*))))))
  ("finds a call among the operands of another"
    (closures (_* [?f _*] _*) (?has ((?is variable) _* (?has (?f _*)) _*))))
  ("leaves the call of a parameter as it is" (lambda (_* ?f _*) (?has (?f _*))))
  ("leaves the call of a computed procedure as it is" (let (_* [?f _] _*) (?has (?f _*)))))

(introduce-procedure-primitives
  ("allocates a closure that holds nothing" (closures (_* [_ _] _*) _))
  ("fills and reads a closure's one slot" (bind-free (_ _) _))
  ("numbers several slots alike in both places" (bind-free (_ _ _ _*) _))
  ("allocates a closure before it is stored in itself" (closures (_* [?f _ _* ?f _*] _*) _))
  ("allocates a whole group before it fills any" (closures (_* [_ _ _* ?g _*] _* [?g _*] _*) _))
  ("fills a slot from the enclosing closure"
    (bind-free (_ _* ?x _*) (?has (closures (_* [_ _ _* ?x _*] _*) _))))
  ("calls the code of an unknown procedure" ((?is variable) _*))
  ("calls a label as it is" ((?is label) _*))
  ("converts an operator that is a free variable" (bind-free (_ _* ?f _*) (?has (?f _*)))))

(lift-letrec
  ("makes a `letrec` around a program that has none" (?and (let _ _) (?not (?has (letrec _ _)))))
  ("lifts from the body of a `let`" (let _ (?has (letrec _ _))))
  ("lifts from an init" (let (_* [_ (?has (letrec _ _))] _*) _))
  ("lifts from inside a procedure" (lambda _ (?has (letrec _ _))))
  ("lifts from an `if`" (if _* (?has (letrec _ _)) _*))
  ("lifts from a `begin`" (begin _* (?has (letrec _ _)) _*))
  ("lifts from an operand" ((?not (?or lambda let letrec if begin)) _* (?has (letrec _ _)) _*))
  ("lifts all the procedures of a `letrec`" (letrec (_ _ _*) _)))

(normalize-context
  ("makes a value of a predicate"
    (?or (lambda _ ((?or < <= = >= > eq? boolean? fixnum? null? pair? vector? procedure?) _*))
         (letrec _ ((?or < <= = >= > eq? boolean? fixnum? null? pair? vector? procedure?) _*))
         (cons _* ((?or < <= = >= > eq? boolean? fixnum? null? pair? vector? procedure?) _*) _*)))
  ("makes a value of an effect" (let (_* [_ ((?or set-car! set-cdr! vector-set!) _*)] _*) _))
  ("tests a constant" (if (quote _) _ _))
  ("tests a variable" (if (?is variable) _ _))
  ("tests the value of a primitive" (if ((?or car cdr + - * cons vector-ref void) _*) _ _))
  ("tests the value of a call" (if ((?or (?is label) (procedure-code _)) _*) _ _))
  ("tests an effect" (if ((?or set-car! set-cdr! vector-set!) _*) _ _))
  ("tests an `if`, a `let` or a `begin`" (if ((?or if let begin) _*) _ _))
  ("drops a constant or a variable that is not wanted" (begin _* (?or (quote _) (?is variable)) _ _*))
  ("runs the operands of a value that is not wanted" (begin _* ((?or car cdr + - * cons void) _*) _ _*))
  ("runs the operands of a predicate that is not wanted"
    (begin _* ((?or < <= = >= > eq? boolean? fixnum? null? pair? vector? procedure?) _*) _ _*))
  ("runs an `if` or a `let` for its effect" (begin _* ((?or if let) _*) _ _*)))

(specify-representation
  ("represents fixnums" (quote (?is number)))
  ("represents `#t`" (quote #t))
  ("represents `#f`" (quote #f))
  ("represents `()`" (quote ()))
  ("represents `(void)`" (void))
  ("compiles `+`" (+ _ _))
  ("compiles `-`" (- _ _))
  ("compiles `*`" (* _ _))
  ("compiles `<`" (< _ _))
  ("compiles `<=`" (<= _ _))
  ("compiles `=`" (= _ _))
  ("compiles `>=`" (>= _ _))
  ("compiles `>`" (> _ _))
  ("compiles `eq?`" (eq? _ _))
  ("compiles `boolean?`" (boolean? _))
  ("compiles `fixnum?`" (fixnum? _))
  ("compiles `null?`" (null? _))
  ("compiles `pair?`" (pair? _))
  ("compiles `vector?`" (vector? _))
  ("compiles `procedure?`" (procedure? _))
  ("compiles `cons`" (cons _ _))
  ("compiles `car`" (car _))
  ("compiles `cdr`" (cdr _))
  ("compiles `set-car!`" (set-car! _ _))
  ("compiles `set-cdr!`" (set-cdr! _ _))
  ("compiles `make-vector`" (make-vector _))
  ("compiles `vector-length`" (vector-length _))
  ("compiles `vector-ref`" (vector-ref _ _))
  ("compiles `vector-set!`" (vector-set! _ _ _))
  ("compiles `make-procedure`" (make-procedure _ _))
  ("compiles `procedure-code`" (procedure-code _))
  ("compiles `procedure-ref`" (procedure-ref _ _))
  ("compiles `procedure-set!`" (procedure-set! _ _ _)))
