;;; Chez Scheme's annotations, by which a macro can say where a form was written.
;;;
;;; A part of a macro's use has its own place. Any part of a template has that of the whole template.

(define-library (schist chez-sources)
  (import (scheme base) (scheme file) (schist syntax))
  (export syntax->annotation annotation? annotation-source annotation-stripped
          (rename annotation-stripped annotation-expression) source-object? source-object-bfp
          source-object-efp source-object-sfd source-file-descriptor? source-file-descriptor-path
          open-source-file)
  (begin
    (define-record-type annotation
      (make-annotation source syntax)
      annotation?
      (source annotation-source)
      (syntax annotation-syntax))

    ;; Its positions count characters.
    (define-record-type source-object
      (make-source-object sfd bfp efp)
      source-object?
      (sfd source-object-sfd)
      (bfp source-object-bfp)
      (efp source-object-efp))

    (define-record-type source-file-descriptor
      (make-source-file-descriptor path)
      source-file-descriptor?
      (path source-file-descriptor-path))

    (define (annotation-stripped annotation) (syntax->datum (annotation-syntax annotation)))

    (define (syntax->annotation x)
      (let ((place (and (syntax? x) (syntax-place x))))
        (and place
             (make-annotation
               (make-source-object (make-source-file-descriptor (symbol->string (car place)))
                                   (cadr place)
                                   (cadr (cdr place)))
               x))))

    ;; The expander's copy of the text is the one that positions are in.
    (define (open-source-file descriptor)
      (let ((path (source-file-descriptor-path descriptor)))
        (cond ((source-text (string->symbol path)) => open-input-string)
              ((file-exists? path) (open-input-file path))
              (else #f))))))
