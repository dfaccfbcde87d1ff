;;; Lists: R7RS-large's name for SRFI 1.

(define-library (scheme list)
  (import (srfi 1))
  (export cons list xcons cons* make-list list-tabulate list-copy circular-list iota
          pair? null? proper-list? circular-list? dotted-list? not-pair? null-list? list=
          car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
          caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
          cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr set-car! set-cdr!
          list-ref first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take take! drop take-right drop-right drop-right! split-at split-at! last last-pair
          length length+ append append! concatenate concatenate! reverse append-reverse
          zip unzip1 unzip2 unzip3 unzip4 unzip5 count
          fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          map map! for-each append-map filter-map pair-for-each filter remove partition
          member memq memv find find-tail any every list-index take-while drop-while span break
          delete delete-duplicates assoc assq assv alist-cons alist-copy alist-delete
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection
          map-in-order reverse! append-reverse! append-map! filter! remove! partition!
          take-while! span! break! delete! delete-duplicates! alist-delete!
          lset-union! lset-intersection! lset-difference! lset-xor! lset-diff+intersection!))
