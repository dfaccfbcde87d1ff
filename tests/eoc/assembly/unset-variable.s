start:
    movq $1, x
    addq y, x  # error: it reads the variable `y`, which was never set
    movq x, %rax
    jmp conclusion
