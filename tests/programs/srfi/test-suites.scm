;; SRFI 64: what the simple runner prints, and what a runner of one's own is told.
(import (scheme base) (scheme write) (scheme process-context) (srfi 64)
        (only (rnrs) &assertion record-type-descriptor))

(define (show . items)
  (write items)
  (newline))

(define-syntax show-failures
  (syntax-rules ()
    ((_ expression ...)
     (begin
       (guard (e (#t (apply show (error-object-message e) (error-object-irritants e))))
         expression
         (show 'no-error))
       ...))))

(test-begin "outer" 12)
(test-assert (memv 1 '(1)))
(test-equal "wrong" '(1 "a") (list 1 "b"))
(test-eqv 1 (car '()))
(test-eq (raise 'early) 1)
(test-approximate 1 1.05 0.1)
(test-approximate "far" 1 1.5 0.1)
(test-error (raise 1))
(test-error "named" (+ 1 2))
(test-error "type" string? (raise 1))
(test-expect-fail 2)
(test-assert #f)
(test-assert "mended" #t)
(test-group "inner"
  (define one 1)
  (test-skip (test-match-any "skipped" (test-match-nth 3)))
  (test-assert "skipped" (show 'never))
  (test-eqv one 1)
  (test-group "third" (show 'never))
  (show (test-runner-group-path (test-runner-get)) (test-result-kind) (test-passed?)))
(test-assert "skipped" (begin (test-assert "nested" #t) #f))
(test-end "outer")
(show (test-runner-fail-count (test-runner-current)))

;; The next suite reports its own counts, and then its runner has those of both.
(test-begin "second")
(test-error (record-type-descriptor &assertion) (vector-ref (vector) 0))
(test-error (record-type-descriptor &assertion) (raise 'other))
(test-error 'unknown-type (raise 'other))
(test-end)
(show (test-runner-fail-count (test-runner-get)))
(test-runner-current #f)

(define runner (test-runner-null))
(test-runner-on-test-begin! runner
                            (lambda (r) (show (test-runner-test-name r) (test-result-kind r))))
(test-runner-on-group-end! runner (lambda (r) (show 'end (test-runner-group-stack r))))
(test-runner-on-bad-end-name! runner (lambda (r . names) (show 'names names)))
(test-runner-on-final! runner (lambda (r) (show (test-runner-pass-count r))))
(test-apply runner "b" (test-match-all "c" 3)
            (lambda ()
              (test-begin "group")
              (test-assert "a" #t)
              (test-assert "c" #t)
              (test-assert "b" #t)
              (test-eqv "c" 1 1)
              (test-end "other")))
(test-with-runner runner
  (guard (e (#t (show e)))
    (test-group-with-cleanup "cleaned" (test-eqv "d" 1 2) (raise 'out) (show 'cleanup))))
(test-result-remove runner 'source-form)
(test-result-set! runner 'actual-value 3)
(show (test-result-alist runner) (test-result-ref runner 'absent 'default))
(test-runner-reset runner)
(show (test-runner-fail-count runner) (test-result-kind runner))

;; A runner that test-apply makes reports once, with groups or without.
(test-apply (lambda () (test-assert #t)))
(test-apply (lambda () (test-group "applied" (test-assert #t))))

(show-failures
  (test-assert #t)
  (test-end)
  (test-runner-current 1)
  (test-match-any 'name)
  (test-apply runner "name")
  (begin (test-begin "a") (test-end "b")))

;; Tests have failed on purpose.
(exit)
