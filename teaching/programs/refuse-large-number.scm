;; Refuse a number that is not a fixnum.
1152921504606846976
