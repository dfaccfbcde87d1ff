    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movq $1, %rdi
    cmpq $1, %rdi
    callq print_int
    je done  # error: it tests the flags, which no comparison has set
done:
    popq %rbp
    retq
