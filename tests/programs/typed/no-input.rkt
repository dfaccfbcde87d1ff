(+ (read) (read))
