;; Run with SCHIST_HEAP_LIMIT=16M
;; Too large for collector stress
(display "before")
(let hoard ([items '()]) (hoard (cons items items)))
