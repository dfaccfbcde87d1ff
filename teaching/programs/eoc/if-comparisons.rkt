;; Each comparison, at its boundary and on both sides.
;; input: 5
;; => 210
(let ([x (read)])
  (- (if (< x 4) 1 0)
   (+ (if (< x 5) 2 0)
   (- (if (< x 6) 3 0)
  (+ (if (<= x 4) 4 0)
   (- (if (<= x 5) 5 0)
   (+ (if (<= x 6) 6 0)
   (- (if (> x 4) 7 0)
   (+ (if (> x 5) 8 0)
   (- (if (> x 6) 9 0)
  (+ (if (>= x 4) 10 0)
   (- (if (>= x 5) 11 0)
   (+ (if (>= x 6) 12 0)
   (- (if (eq? x 4) 13 0)
   (+ (if (eq? x 5) 14 0)
   (if (eq? x 6) 15 0))))))))))))))))
