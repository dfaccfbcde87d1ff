# Failed checks, and calls that gather, spread or count their arguments.

# ---- Failures. Rust ends the program, or returns an object for the library to raise.

# A check on rax and r11 has failed.
routine schist_fail
    leave_scheme
    mov rdi, rax
    mov rsi, r11
    call schist_check_failed
    jmp .Lraise

# The procedure in rdi does not take eax arguments.
routine schist_wrong_argument_count
    leave_scheme
    mov rsi, rax
    call schist_argument_count_failed
    jmp .Lraise

# A service has failed, or has left its work to a procedure. The name is for debuggers.
routine schist_raise_failure
.Lservice_failed:
    call schist_service_failed
    jmp 1f
.Lraise:
    mov rdx, [rip + schist_roots + {RAISE}]
1:  resume_scheme
    mov rdi, rdx
    mov rsi, rax
    mov eax, 2
    jmp [rdi - {PROCEDURE}]

# ---- Argument lists

# Called on entry to a procedure with r11 required arguments: makes the rest into one more, a list.
routine schist_gather_rest
    mov ebp, {ARGUMENTS}
    each_argument spill_argument
    mov r12d, eax
    mov r13, r11
    cmp r15, [rip + schist_nursery_end]
    ja 4f
1:  mov eax, {NULL}
    jmp 3f
2:  dec r12
    mov r11, [rbp + 8 * r12]
    mov [r15], r11
    mov [r15 + 8], rax
    lea rax, [r15 + {PAIR}]
    add r15, 16
3:  cmp r12, r13
    ja 2b
    mov [rbp + 8 * r13], rax
    each_argument load_argument
    ret
4:  pop r14  # The collector must find the caller's return address on top.
    leave_scheme
    mov rdi, r12
    call schist_collect_keeping_arguments
    resume_scheme
    push r14
    jmp 1b

# The same, quickly, for the usual rest list of no item or one, which goes in a register.
.macro gather_rest_in register, required
routine schist_gather_rest_\required
    cmp eax, \required + 1
    ja 2f
    je 1f
    mov \register, {NULL}
    ret
1:  cmp r15, [rip + schist_nursery_end]
    ja 2f
    mov [r15], \register
    mov qword ptr [r15 + 8], {NULL}
    lea \register, [r15 + {PAIR}]
    add r15, 16
    ret
2:  mov r11d, \required
    jmp schist_gather_rest
.endm

each_argument gather_rest_in

# Calls the procedure in rdi on the list in rsi.
routine schist_apply
    mov ebp, {ARGUMENTS}
    mov [rbp], rdi
    mov r12d, 1
    mov r13, rsi
    jmp 2f
1:  mov r11, [r13 - {PAIR}]
    mov [rbp + 8 * r12], r11
    mov r13, [r13 + 8 - {PAIR}]
    inc r12
    cmp r12, {MOST_ARGUMENTS}
    je 3f
2:  lea r11d, [r13 - {PAIR}]
    test r11b, 7
    jz 1b
    cmp r13, {NULL}
    jne 3f
    shr rax, 32
    shl rax, 32
    or rax, r12
    each_argument load_argument
    jmp [rdi - {PROCEDURE}]
3:  leave_scheme
    mov rdi, rsi
    mov rsi, rax
    call schist_apply_failed
    jmp .Lraise

# The code of every case-lambda procedure. Its one free variable is the vector of its clauses.
# Its procedure header is all zeros, but for the size of the closure.
    .p2align 4
    .zero {HEADER_BYTES} + {CLOSURE_BYTES}
    .long 2 * 8
    .zero 0 - {CLOSURE_BYTES} - 4
.if {HEADER_BYTES} % 16
    .error "aligning the entry would part it from its header"
.endif
routine schist_case_lambda
    mov r12, [rdi + 8 - {PROCEDURE}]
    mov r13, [r12 - {VECTOR}]
    add r13, r12
1:  cmp r12, r13
    je schist_wrong_argument_count
    add r12, 8
    mov r14, [r12 - {VECTOR}]
    mov r11, [r14 - {PROCEDURE}]
    cmp eax, [r11 + {LEAST_ARGUMENTS}]
    jb 1b
    cmp eax, [r11 + {MOST_ACCEPTED}]
    ja 1b
    mov rdi, r14
    jmp r11
