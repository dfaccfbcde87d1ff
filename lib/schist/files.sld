;;; Opening files, and the procedures that close one after using it.

(define-library (schist files)
  (import (rename (schist core)
                  (open-input-file open-input-file-or-fail)
                  (open-output-file open-output-file-or-fail)
                  (open-binary-input-file open-binary-input-file-or-fail)
                  (open-binary-output-file open-binary-output-file-or-fail))
          (schist control) (schist ports))
  (export open-input-file open-output-file open-binary-input-file open-binary-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file)
  (begin

    ;; When descriptors run out, the first attempt gives #f, and the collection that follows it
    ;; closes every port that the program has dropped. A service cannot collect, so the second
    ;; attempt is made from here. Open coding keeps the caller in the backtrace of a tail call.
    (define-syntax define-opener
      (syntax-rules ()
        ((_ opener attempt last-attempt)
         (define-open-coded opener
           (lambda (name) (or (attempt name) (last-attempt name)))
           (syntax-rules ()
             ((_ expression)
              (let ((name expression)) (or (attempt name) (last-attempt name)))))))))

    (define-opener open-input-file %open-input-file open-input-file-or-fail)
    (define-opener open-output-file %open-output-file open-output-file-or-fail)
    (define-opener open-binary-input-file %open-binary-input-file open-binary-input-file-or-fail)
    (define-opener open-binary-output-file %open-binary-output-file open-binary-output-file-or-fail)

    (define (call-with-input-file name proc)
      (call-with-port (open-input-file name) proc))

    (define (call-with-output-file name proc)
      (call-with-port (open-output-file name) proc))

    (define (with-input-from-file name thunk)
      (call-with-input-file name
        (lambda (port)
          (parameterize ((current-input-port port))
            (thunk)))))

    (define (with-output-to-file name thunk)
      (call-with-output-file name
        (lambda (port)
          (parameterize ((current-output-port port))
            (thunk)))))))
