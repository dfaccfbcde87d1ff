;; Too large for collector stress
;; A long list leads into a short cycle, from which another long list hangs.
(define cycle (list (make-list 65537 0)))
(set-cdr! cycle cycle)
(let ([port (open-output-string)])
  (write (append (make-list 65537 0) cycle) port)
  (let* ([text (get-output-string port)] [end (string-length text)])
    (substring text (- end 10) end)))
