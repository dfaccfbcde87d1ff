;; => 1
((lambda () 1))
