;;; Sorting: R7RS-large's name for SRFI 132.

(define-library (scheme sort)
  (import (srfi 132))
  (export list-sorted? list-sort list-sort! list-stable-sort list-stable-sort!
          list-merge list-merge! list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-sorted? vector-sort vector-sort! vector-stable-sort vector-stable-sort!
          vector-merge vector-merge!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!))
