;; Refuse a number that is not an integer.
1.5
