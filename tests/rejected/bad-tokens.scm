(list #\spaec "a\qb" #xZZ #u8(256) #\xD800 #what 1/0)
