# A variable has no home yet, so the collector takes it for a root.
# status: 42
start:
    movq free_ptr(%rip), %r11
    addq $16, free_ptr(%rip)
    movq $3, 0(%r11)
    movq $42, 8(%r11)
    movq %r11, tuple
    movq %r15, %rdi
    movq $16, %rsi
    callq collect
    movq tuple, %r11
    movq 8(%r11), %rax
    jmp conclusion
