;; Refuse a string.
"one"
