;;; SRFI 64: test suites. The runners and their reports are in `(schist test-runners)`.
;;;
;;; A suite may have thousands of tests, so each expands to just one call and one lambda.

(define-library (srfi 64)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme eval) eval)
          (scheme read)
          (scheme repl)
          (only (schist core) raise-expected)
          (only (schist control) set-final-status!)
          (only (schist condition-types) condition? simple-conditions)
          (only (schist records) record-predicate record-type-descriptor?)
          (schist test-runners))
  (export test-assert test-eq test-eqv test-equal test-approximate test-error test-read-eval-string
          test-begin test-end test-group test-group-with-cleanup
          test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
          test-apply test-with-runner
          test-runner? test-runner-null test-runner-simple test-runner-reset
          test-runner-current test-runner-get test-runner-factory test-runner-create
          test-runner-on-test-begin test-runner-on-test-begin!
          test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin!
          test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count!
          test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count test-runner-test-name
          test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove
          test-result-clear test-result-alist
          test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
          test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
          test-on-final-simple)
  (begin
    ;;; Specifiers

    (define (check-count who count)
      (unless (and (exact-integer? count) (>= count 0))
        (raise-expected who "a non-negative integer" count)))

    (define (test-match-name name)
      (lambda (runner) (equal? (test-runner-test-name runner) name)))

    (define test-match-nth
      (case-lambda
        ((n) (test-match-nth n 1))
        ((n count)
         (check-count 'test-match-nth n)
         (check-count 'test-match-nth count)
         (let ((calls 0))
           (lambda (runner)
             (set! calls (+ calls 1))
             (and (<= n calls) (< calls (+ n count))))))))

    (define (as-predicate who specifier)
      (cond ((procedure? specifier) specifier)
            ((string? specifier) (test-match-name specifier))
            ((and (exact-integer? specifier) (>= specifier 0)) (test-match-nth 1 specifier))
            (else (raise-expected who "a procedure, a name or a count" specifier))))

    (define (as-predicates who specifiers)
      (map (lambda (specifier) (as-predicate who specifier)) specifiers))

    ;; A predicate may count its calls, so all are called even when the answer is known.
    (define (answers predicates runner)
      (map (lambda (matches?) (and (matches? runner) #t)) predicates))

    (define (any-match? predicates runner) (and (memq #t (answers predicates runner)) #t))
    (define (all-match? predicates runner) (not (memq #f (answers predicates runner))))

    (define (test-match-any . specifiers)
      (let ((predicates (as-predicates 'test-match-any specifiers)))
        (lambda (runner) (any-match? predicates runner))))

    (define (test-match-all . specifiers)
      (let ((predicates (as-predicates 'test-match-all specifiers)))
        (lambda (runner) (all-match? predicates runner))))

    (define (test-skip specifier)
      (let ((group (current-group (test-runner-get))))
        (set-group-skips! group (cons (as-predicate 'test-skip specifier) (group-skips group)))))

    (define (test-expect-fail specifier)
      (let ((group (current-group (test-runner-get))))
        (set-group-failures! group (cons (as-predicate 'test-expect-fail specifier)
                                         (group-failures group)))))

    (define (skipped? runner) (any-match? (group-skips (current-group runner)) runner))

    ;;; Tests

    (define-syntax test-assert
      (syntax-rules ()
        ((_ expression) (run-assertion "" '(test-assert expression) (lambda () expression)))
        ((_ name expression)
         (run-assertion name '(test-assert name expression) (lambda () expression)))))

    (define-syntax comparing
      (syntax-rules ()
        ((_ name form same? expected expression)
         (run-comparison name 'form (lambda (expect) (expect same? expected) expression)))))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ test same?)
         (define-syntax test
           (syntax-rules ()
             ((_ expected expression)
              (comparing "" (test expected expression) same? expected expression))
             ((_ name expected expression)
              (comparing name (test name expected expression) same? expected expression)))))))

    (define-comparison test-eq eq?)
    (define-comparison test-eqv eqv?)
    (define-comparison test-equal equal?)

    (define-syntax test-approximate
      (syntax-rules ()
        ((_ expected expression margin)
         (comparing "" (test-approximate expected expression margin)
                    (within margin) expected expression))
        ((_ name expected expression margin)
         (comparing name (test-approximate name expected expression margin)
                    (within margin) expected expression))))

    (define (within margin)
      (lambda (expected actual) (<= (- expected margin) actual (+ expected margin))))

    (define-syntax test-error
      (syntax-rules ()
        ((_ expression) (run-error-test "" '(test-error expression) #t (lambda () expression)))
        ((_ type expression)
         (run-error-test #f '(test-error type expression) type (lambda () expression)))
        ((_ name type expression)
         (run-error-test name '(test-error name type expression) type (lambda () expression)))))

    (define (run-assertion name form thunk)
      (run-test name form (lambda (note!) (note! 'actual-value (thunk)))))

    ;; `body` passes the comparison and the expected value to its argument, and returns the actual.
    (define (run-comparison name form body)
      (run-test name form
                (lambda (note!)
                  (let* ((right? #f)
                         (actual (body (lambda (same? expected)
                                         (note! 'expected-value expected)
                                         (set! right? (lambda (actual) (same? expected actual)))))))
                    (right? (note! 'actual-value actual))))))

    ;; Suites often put a name where the type belongs, so a string there serves as one.
    (define (run-error-test name form type thunk)
      (run-test (or name (if (string? type) type "")) form
                (lambda (note!)
                  (let ((is-expected? (type-predicate (note! 'expected-error type))))
                    (guard (raised (else (is-expected? (note! 'actual-error raised))))
                      (note! 'actual-value (thunk))
                      #f)))))

    (define (type-predicate type)
      (cond ((procedure? type) type)
            ((or (eq? type #t) (string? type)) (lambda (raised) #t))
            ((record-type-descriptor? type)
             (lambda (raised)
               (let ((parts (if (condition? raised) (simple-conditions raised) (list raised))))
                 (memq #t (map (record-predicate type) parts)))))
            (else (error "test-error: expected #t, a predicate or a record type, but got" type))))

    ;; The runner of the outermost test whose expression is running. If another runner's tests fail
    ;; in there, then they are what is being tested, and the program has not failed.
    (define outermost-runner (make-parameter #f))

    ;; `passes?` is given a procedure that sets a property of the result, and returns its value.
    (define (run-test name form passes?)
      (let* ((runner (test-runner-get))
             (outermost (or (outermost-runner) runner))
             (result (make-result (list (cons 'source-form form)))))
        ;; The test's expression may have run other tests.
        (define (note! property value)
          (set-test-name! runner name)
          (set-runner-result! runner result)
          (test-result-set! runner property value)
          value)
        (set-test-name! runner name)
        (set-runner-result! runner result)
        (count-in-group! runner)
        (let ((foreseen (foreseen-kind runner)))
          (when foreseen (note! 'result-kind foreseen))
          ((test-runner-on-test-begin runner) runner)
          (let ((kind (cond ((eq? foreseen 'skip) 'skip)
                            ((guard (raised (else (note! 'actual-error raised) #f))
                               (parameterize ((outermost-runner outermost)) (passes? note!)))
                             (if foreseen 'xpass 'pass))
                            (else (or foreseen 'fail)))))
            (note! 'result-kind kind)
            (count-result! runner kind)
            (when (and (memq kind '(fail xpass)) (eq? runner outermost)) (set-final-status! 1))
            ((test-runner-on-test-end runner) runner)
            (if #f #f)))))

    (define (foreseen-kind runner)
      (let* ((selected? (all-match? ((runner-selection runner)) runner))
             (skip? (skipped? runner))
             (fail? (any-match? (group-failures (current-group runner)) runner)))
        (cond ((or skip? (not selected?)) 'skip)
              (fail? 'xfail)
              (else #f))))

    (define (test-read-eval-string text)
      (let* ((port (open-input-string text))
             (form (read port)))
        (when (or (eof-object? form) (char? (peek-char port)))
          (raise-expected 'test-read-eval-string "one datum with nothing after it" text))
        (eval form (interaction-environment))))

    ;;; Groups

    (define (count-in-group! runner)
      (let ((group (current-group runner)))
        (set-group-count! group (+ (group-count group) 1))))

    (define test-begin
      (case-lambda
        ((name) (test-begin name #f))
        ((name count)
         (when count (check-count 'test-begin count))
         (let ((install? (not (active-runner))))
           (when install? (install-runner!))
           (let ((runner (test-runner-get)))
             (set-test-name! runner name)
             (count-in-group! runner)
             ((test-runner-on-group-begin runner) runner name count)
             (enter-group! runner name count install?))))))

    (define test-end
      (case-lambda
        (() (test-end #f))
        ((name)
         (let ((runner (test-runner-current)))
           (unless (and runner (in-group? runner))
             (error "test-end: there is no `test-begin` to match"))
           (let* ((group (current-group runner))
                  (expected (group-expected-count group)))
             (when (and name (not (equal? name (group-name group))))
               ((test-runner-on-bad-end-name runner) runner (group-name group) name))
             (when (and expected (not (= expected (group-count group))))
               ((test-runner-on-bad-count runner) runner (group-count group) expected))
             ((test-runner-on-group-end runner) runner)
             (leave-group! runner)
             (unless (in-group? runner) (report! runner))
             (when (group-installed-runner? group) (retire-runner! runner)))))))

    (define (report! runner)
      ((test-runner-on-final runner) runner)
      (set-runner-reported! runner #t))

    (define-syntax test-group
      (syntax-rules ()
        ((_ name body ...) (run-group name (lambda () body ... (if #f #f))))))

    (define-syntax test-group-with-cleanup
      (syntax-rules ()
        ((_ name body ... cleanup)
         (test-group name
           (dynamic-wind (lambda () #f) (lambda () body ... #f) (lambda () cleanup))))))

    (define (run-group name body)
      (let ((runner (active-runner)))
        (when runner (set-test-name! runner name))
        (cond ((and runner (skipped? runner))
               (set-runner-result! runner (make-result (list (cons 'result-kind 'skip))))
               (count-in-group! runner)
               (count-result! runner 'skip))
              (else
               (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name)))))))

    ;;; Choosing the runner

    (define-syntax test-with-runner
      (syntax-rules ()
        ((_ runner) (test-with-runner runner (if #f #f)))
        ((_ runner body ...) (parameterize ((test-runner-current runner)) body ...))))

    (define (test-apply first . rest)
      (cond ((and (test-runner? first) (pair? rest)) (apply-with first rest))
            ((active-runner) (apply-with (active-runner) (cons first rest)))
            (else (let ((runner (test-runner-create)))
                    (apply-with runner (cons first rest))
                    (unless (runner-reported? runner) (report! runner))))))

    (define (apply-with runner arguments)
      (let* ((backwards (reverse arguments))
             (thunk (car backwards))
             (predicates (as-predicates 'test-apply (reverse (cdr backwards))))
             (selection (runner-selection runner)))
        (define (selected? runner) (or (null? predicates) (any-match? predicates runner)))
        (unless (procedure? thunk) (raise-expected 'test-apply "a procedure" thunk))
        (parameterize ((test-runner-current runner)
                       (selection (cons selected? (selection))))
          (thunk))))))
