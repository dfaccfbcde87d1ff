;; After parse-scheme, with -O0; format 2
'1
