;; Refuse an if with no arm.
(if #t)
