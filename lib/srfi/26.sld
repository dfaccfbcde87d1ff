;;; SRFI 26: procedures made from calls with slots in them.

(define-library (srfi 26)
  (import (scheme base))
  (export cut cute)
  (begin
    (define-syntax cut
      (syntax-rules ()
        ((_ operator operand ...) (fill-slots each-call () () () operator operand ...))))

    (define-syntax cute
      (syntax-rules ()
        ((_ operator operand ...) (fill-slots once () () () operator operand ...))))

    ;; Moves one item at a time into the call. The first argument says when to evaluate an item that
    ;; is not a slot.
    (define-syntax fill-slots
      (syntax-rules (<> <...> once)
        ((_ time bindings formals call) (let bindings (lambda formals call)))
        ((_ time bindings (formal ...) (operator operand ...) <...>)
         (let bindings (lambda (formal ... . rest) (apply operator operand ... rest))))
        ((_ time bindings formals call <...> item ...)
         (syntax-error "`<...>` must be the last operand of `cut` or `cute`"))
        ((_ time bindings (formal ...) (done ...) <> item ...)
         (fill-slots time bindings (formal ... slot) (done ... slot) item ...))
        ((_ once (binding ...) formals (done ...) expression item ...)
         (fill-slots once (binding ... (value expression)) formals (done ... value) item ...))
        ((_ time bindings formals (done ...) expression item ...)
         (fill-slots time bindings formals (done ... expression) item ...))))))
