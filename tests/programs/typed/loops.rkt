;; Each turn of the loop binds a new `term`, which that turn's closure keeps.
(let ([total (lambda: () : Integer 0)])
  (let ([left (read)])
    (begin
      (while (and (> left 0) (not (eq? left 99)))
        (let ([term (read)])
          (let ([earlier total])
            (begin
              (set! total (lambda: () : Integer (+ (* 10 (earlier)) term)))
              (set! term (+ term 1))
              (set! left (- left 1))))))
      (total))))
