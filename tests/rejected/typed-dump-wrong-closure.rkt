;; After convert-to-closures, with -O0 --lang=typed
(define (f.1 [fvs.2 : (Vector _ Integer)]) : Integer (vector-ref fvs.2 1))
(define (main) : Integer
  (let ([app.3 (vector (fun-ref f.1) #t)]) ((vector-ref app.3 0))))
