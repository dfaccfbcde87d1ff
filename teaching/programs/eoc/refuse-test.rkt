;; The test of an if is a boolean.
(if 1 42 0)
