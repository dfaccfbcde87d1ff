(eval '(+ 1 2) (interaction-environment))
