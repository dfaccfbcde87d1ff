    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    movv $1, %rax  # error: `movv` is no instruction
    movq $True, %rax  # error: `True` is not an integer of 64 bits
    movq 1, %rax  # error: `1` is an address
    movq $1, %rxx  # error: `%rxx` is not a register
    movq free_ptr, %r11  # error: the address of `free_ptr` must be relative to `rip`
    callq read_integer  # error: there is no label `read_integer`
    jmp conclusion  # error: there is no label `conclusion`
is-even:  # error: an assembler does not take `-` in a label
twice:
twice:  # error: the label `twice` is defined twice
    popq %rbp
    retq
