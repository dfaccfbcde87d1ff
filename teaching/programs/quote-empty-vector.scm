;; => 0
(vector-length '#())
