;; Refuse an unbound variable in code that never runs.
(if #t 1 y)
