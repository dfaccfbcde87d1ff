(letrec ([early (+ late 1)]
         [late 2])
  early)
