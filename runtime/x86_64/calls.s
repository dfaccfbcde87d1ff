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

# Makes a pair for one argument, and goes to the next `3:` if that was the last.
.macro gather_argument register, number
.if \number >= .Lrequired
    mov [r15], \register
    add r15, 16
    cmp eax, \number + 1
    je 3f
    lea r11, [r15 + {PAIR}]
    mov [r15 - 8], r11
.endif
.endm

# The same, quickly, when every argument is in a register.
.macro gather_rest_in register, required
routine schist_gather_rest_\required
    cmp eax, \required
    jne 1f
    mov \register, {NULL}
    ret
1:  cmp eax, {REGISTER_ARGUMENTS}
    ja 2f
    cmp r15, [rip + schist_nursery_end]
    ja 2f
    lea r12, [r15 + {PAIR}]
    .set .Lrequired, \required
    each_argument gather_argument
3:  mov qword ptr [r15 - 8], {NULL}
    mov \register, r12
    ret
2:  mov r11d, \required
    jmp schist_gather_rest
.endm

each_argument gather_rest_in

# Takes an argument from the list in r13 and counts it, or goes to the next `4:` if there is none.
.macro spread_argument register, number
.if \number > 0
    lea r11d, [r13 - {PAIR}]
    test r11b, 7
    jnz 4f
    mov \register, [r13 - {PAIR}]
    mov r13, [r13 + 8 - {PAIR}]
    inc rax
.endif
.endm

# Calls the procedure in rdi on the list in rsi.
routine schist_apply
    mov r13, rsi
    mov r14, rsi
    shr rax, 32
    shl rax, 32
    inc rax
    each_argument spread_argument
    mov ebp, {ARGUMENTS}
    jmp 2f
1:  mov r11, [r13 - {PAIR}]
    mov r12d, eax
    mov [rbp + 8 * r12], r11
    mov r13, [r13 + 8 - {PAIR}]
    inc rax
    cmp eax, {MOST_ARGUMENTS}
    je 3f
2:  lea r11d, [r13 - {PAIR}]
    test r11b, 7
    jz 1b
4:  cmp r13, {NULL}
    jne 3f
    jmp [rdi - {PROCEDURE}]
3:  leave_scheme
    mov rdi, r14
    mov rsi, rax
    call schist_apply_failed
    jmp .Lraise

# Enters the clause in r14, whose code is at r11, unless it does not take eax arguments.
.macro try_clause
    cmp eax, [r11 + {MOST_ACCEPTED}]
    ja 2f
    cmp eax, [r11 + {LEAST_ARGUMENTS}]
    jb 2f
    mov rdi, r14
    jmp r11
2:
.endm

# The code of every case-lambda procedure. Its free variables are the vector of its clauses, and
# then the first clause and its code, which saves the usual call from waiting for a chain of loads.
# Its procedure header is all zeros, but for the size of the closure.
    .p2align 4
    .zero {HEADER_BYTES} + {CLOSURE_BYTES}
    .long 4 * 8
    .zero 0 - {CLOSURE_BYTES} - 4
.if {HEADER_BYTES} % 16
    .error "aligning the entry would part it from its header"
.endif
routine schist_case_lambda
    mov r14, [rdi + 16 - {PROCEDURE}]
    mov r11, [rdi + 24 - {PROCEDURE}]
    try_clause
    mov r12, [rdi + 8 - {PROCEDURE}]
    mov r13d, 8
1:  add r13, 8
    cmp r13, [r12 - {VECTOR}]
    ja schist_wrong_argument_count
    mov r14, [r12 + r13 - {VECTOR}]
    mov r11, [r14 - {PROCEDURE}]
    try_clause
    jmp 1b
