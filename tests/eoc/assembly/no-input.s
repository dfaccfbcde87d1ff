    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    callq read_int  # error: there is no integer next in the input
    popq %rbp
    retq
