;;; The runners of SRFI 64: their state, their results, and the simple runner's reports.
;;; `(srfi 64)` has the forms that run tests.

(define-library (schist test-runners)
  (import (scheme base) (scheme case-lambda) (scheme write) (only (schist core) raise-expected))
  (export test-runner? test-runner-null test-runner-simple test-runner-reset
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
          test-on-final-simple
          set-test-name! runner-result set-runner-result! make-result count-result!
          runner-selection runner-reported? set-runner-reported! active-runner install-runner!
          retire-runner!
          current-group enter-group! leave-group! in-group? group-name group-expected-count
          group-count set-group-count! group-installed-runner?
          group-skips set-group-skips! group-failures set-group-failures!)
  (begin
    ;;; Runners

    (define-record-type test-runner
      (make-runner selection)
      test-runner?
      (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
      (on-test-end test-runner-on-test-end test-runner-on-test-end!)
      (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
      (on-group-end test-runner-on-group-end test-runner-on-group-end!)
      (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
      (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
      (on-final test-runner-on-final test-runner-on-final!)
      (aux-value test-runner-aux-value test-runner-aux-value!)
      (test-name test-runner-test-name set-test-name!)
      (result runner-result set-runner-result!)
      (counts runner-counts set-runner-counts!)
      (group current-group set-current-group!)
      ;; Whether `on-final` has been called since the last result.
      (reported? runner-reported? set-runner-reported!)
      ;; Whether `test-begin` installed it, and the matching `test-end` has come.
      (retired? runner-retired? set-runner-retired!)
      ;; The counts of the retired runner that it replaced.
      (earlier-counts earlier-counts set-earlier-counts!)
      ;; A parameter that holds a specifier for each `test-apply` in progress.
      (selection runner-selection))

    (define (test-runner-reset runner)
      (set-test-name! runner "")
      (set-runner-result! runner (make-result '()))
      (set-runner-counts! runner (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
      (set-current-group! runner (make-group #f #f #f #f 0 '() '()))
      (set-runner-reported! runner #f)
      (set-runner-retired! runner #f)
      (set-earlier-counts! runner '()))

    (define (runner-with test-begin test-end group-begin group-end bad-count bad-end-name final)
      (let ((runner (make-runner (make-parameter '()))))
        (test-runner-reset runner)
        (test-runner-on-test-begin! runner test-begin)
        (test-runner-on-test-end! runner test-end)
        (test-runner-on-group-begin! runner group-begin)
        (test-runner-on-group-end! runner group-end)
        (test-runner-on-bad-count! runner bad-count)
        (test-runner-on-bad-end-name! runner bad-end-name)
        (test-runner-on-final! runner final)
        runner))

    (define (ignore . arguments) (if #f #f))

    (define (test-runner-null) (runner-with ignore ignore ignore ignore ignore ignore ignore))

    (define (test-runner-simple)
      (runner-with test-on-test-begin-simple test-on-test-end-simple
                   test-on-group-begin-simple test-on-group-end-simple
                   test-on-bad-count-simple test-on-bad-end-name-simple test-on-final-simple))

    (define test-runner-current
      (make-parameter #f
                      (lambda (runner)
                        (if (or (not runner) (test-runner? runner))
                            runner
                            (raise-expected 'test-runner-current "a test runner" runner)))))

    (define (test-runner-get)
      (or (test-runner-current)
          (error "there is no current test runner: `test-begin` must come first")))

    (define test-runner-factory
      (make-parameter test-runner-simple
                      (lambda (factory)
                        (if (procedure? factory)
                            factory
                            (raise-expected 'test-runner-factory "a procedure" factory)))))

    (define (test-runner-create) ((test-runner-factory)))

    ;; A retired runner stays current so that it can be asked, until another suite begins.
    (define (active-runner)
      (let ((runner (test-runner-current)))
        (and runner (not (runner-retired? runner)) runner)))

    (define (install-runner!)
      (let ((retired (test-runner-current))
            (runner (test-runner-create)))
        (set-runner-retired! runner #f)
        (when (and retired (not (eq? retired runner)))
          (set-earlier-counts! runner (runner-counts retired)))
        (test-runner-current runner)))

    ;; A program that asks at its end whether anything failed means all of its suites.
    (define (retire-runner! runner)
      (for-each (lambda (earlier) (add-count! runner (car earlier) (cdr earlier)))
                (earlier-counts runner))
      (set-earlier-counts! runner '())
      (set-runner-retired! runner #t))

    (define (count-of runner kind) (cdr (assq kind (runner-counts runner))))

    (define (add-count! runner kind count)
      (set-cdr! (assq kind (runner-counts runner)) (+ (count-of runner kind) count)))

    (define (count-result! runner kind)
      (set-runner-reported! runner #f)
      (add-count! runner kind 1))

    (define (test-runner-pass-count runner) (count-of runner 'pass))
    (define (test-runner-fail-count runner) (count-of runner 'fail))
    (define (test-runner-xpass-count runner) (count-of runner 'xpass))
    (define (test-runner-xfail-count runner) (count-of runner 'xfail))
    (define (test-runner-skip-count runner) (count-of runner 'skip))

    ;;; Groups

    ;; A group starts with its parent's specifiers, and those that it adds end with it. The root has
    ;; no parent or name, and stands for being outside every group.
    (define-record-type group
      (make-group parent name expected-count installed-runner? count skips failures)
      #f
      (parent group-parent)
      (name group-name)
      (expected-count group-expected-count)
      (installed-runner? group-installed-runner?)
      (count group-count set-group-count!)
      (skips group-skips set-group-skips!)
      (failures group-failures set-group-failures!))

    (define (enter-group! runner name expected-count installed-runner?)
      (let ((parent (current-group runner)))
        (set-current-group! runner (make-group parent name expected-count installed-runner? 0
                                               (group-skips parent) (group-failures parent)))))

    (define (leave-group! runner) (set-current-group! runner (group-parent (current-group runner))))

    (define (in-group? runner) (and (group-parent (current-group runner)) #t))

    (define (test-runner-group-stack runner)
      (let names ((group (current-group runner)))
        (if (group-parent group) (cons (group-name group) (names (group-parent group))) '())))

    (define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

    ;;; Results

    ;; Each test has its own, so that one may run inside another.
    (define-record-type result
      (make-result properties)
      #f
      (properties result-properties set-result-properties!))

    (define (test-result-alist runner) (result-properties (runner-result runner)))

    (define (test-result-clear runner) (set-result-properties! (runner-result runner) '()))

    (define test-result-ref
      (case-lambda
        ((runner name) (test-result-ref runner name #f))
        ((runner name default)
         (let ((property (assq name (test-result-alist runner))))
           (if property (cdr property) default)))))

    (define (without name properties)
      (cond ((null? properties) '())
            ((eq? (caar properties) name) (cdr properties))
            (else (cons (car properties) (without name (cdr properties))))))

    (define (test-result-set! runner name value)
      (set-result-properties! (runner-result runner)
                              (cons (cons name value) (without name (test-result-alist runner)))))

    (define (test-result-remove runner name)
      (set-result-properties! (runner-result runner) (without name (test-result-alist runner))))

    (define test-result-kind
      (case-lambda
        (() (test-result-kind (test-runner-get)))
        ((runner) (test-result-ref runner 'result-kind))))

    (define test-passed?
      (case-lambda
        (() (test-passed? (test-runner-get)))
        ((runner) (and (memq (test-result-kind runner) '(pass xpass)) #t))))

    ;;; The simple runner

    (define (show-line . items)
      (for-each display items)
      (newline))

    (define (test-on-test-begin-simple runner) (ignore))

    (define (test-on-group-end-simple runner) (ignore))

    (define (test-on-group-begin-simple runner name count)
      (unless (in-group? runner) (show-line "%%%% Starting test " name)))

    (define (test-on-test-end-simple runner)
      (let ((kind (test-result-kind runner))
            (name (test-runner-test-name runner)))
        (when (memq kind '(fail xpass))
          (show-line (if (eq? kind 'fail) "FAIL" "XPASS") (if (equal? name "") "" " ") name)
          (show-property runner 'source-form "test:     " write))
        (when (eq? kind 'fail)
          (show-property runner 'expected-value "expected: " write)
          (show-property runner 'expected-error "expected: " show-error-type)
          (show-property runner 'actual-value "actual:   " write)
          (show-property runner 'actual-error "raised:   " show-raised))))

    (define (show-property runner name label show)
      (let ((property (assq name (test-result-alist runner))))
        (when property
          (display "  ")
          (display label)
          (show (cdr property))
          (newline))))

    (define (show-error-type type)
      (display "an error")
      (unless (or (eq? type #t) (string? type))
        (display (if (procedure? type) " that satisfies " " of the type "))
        (write type)))

    (define (show-raised object)
      (cond ((error-object? object)
             (display (error-object-message object))
             (for-each (lambda (irritant) (display " ") (write irritant))
                       (error-object-irritants object)))
            (else (write object))))

    (define (test-on-bad-count-simple runner actual expected)
      (show-line "*** Total number of tests was " actual " but should be " expected ". ***"))

    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (let ((shown (open-output-string)))
        (write begin-name shown)
        (error (string-append "test-end: expected the name " (get-output-string shown) ", but got")
               end-name)))

    (define (test-on-final-simple runner)
      (define (show-count label kind)
        (let ((count (count-of runner kind)))
          (when (> count 0) (show-line label count))))
      (show-count "# of expected passes      " 'pass)
      (show-count "# of expected failures    " 'xfail)
      (show-count "# of unexpected successes " 'xpass)
      (show-count "# of unexpected failures  " 'fail)
      (show-count "# of skipped tests        " 'skip))))
