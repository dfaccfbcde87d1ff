;; Refuse a quoted number that is not a fixnum.
(vector? '#(1152921504606846976))
