(let ([total (read)])
  (begin
    (while (> total 10) (set! total (- total (read))))
    ((lambda: ([x : Integer]) : Integer (* x total)) 6)))
