# The assembly between compiled code and Rust.
#
# Compiled code passes arguments in rdi (the closure), rsi, rdx, rcx, r8, r9, r10, rbx and then in
# schist_arguments, and returns in rdi. An unknown call passes its argument count in eax and its
# site in the upper half of rax. r15 is the allocation pointer. rax, r11, xmm14 and xmm15 are scratch.

.section .text.schist_routines, "ax", @progbits

.macro routine name
    .p2align 4
    .globl \name
    .type \name, @function
\name:
.endm

# Rust runs on the C stack, which is aligned for it and cannot overflow into the guard.
.macro leave_scheme
    mov [rip + schist_stack_pointer], rsp
    mov [rip + schist_heap_next], r15
    mov rsp, [rip + .Lc_stack]
.endm

.macro resume_scheme
    mov rsp, [rip + schist_stack_pointer]
    mov r15, [rip + schist_heap_next]
.endm

.macro save_register name, number
    mov [rip + schist_saved_registers + 8 * \number], \name
.endm

.macro restore_register name, number
    mov \name, [rip + schist_saved_registers + 8 * \number]
.endm

.macro each_register action
    \action rcx, 1
    \action rdx, 2
    \action rbx, 3
    \action rbp, 5
    \action rsi, 6
    \action rdi, 7
    \action r8, 8
    \action r9, 9
    \action r10, 10
    \action r12, 12
    \action r13, 13
    \action r14, 14
.endm

.macro spill_argument name, number
    mov [rbp + 8 * \number], \name
.endm

.macro load_argument name, number
    mov \name, [rbp + 8 * \number]
.endm

.macro each_argument action
    \action rdi, 0
    \action rsi, 1
    \action rdx, 2
    \action rcx, 3
    \action r8, 4
    \action r9, 5
    \action r10, 6
    \action rbx, 7
.endm

# Runs the code at rdi on the Scheme stack. The program ends by calling exit.
routine schist_enter
    and rsp, -16
    mov [rip + .Lc_stack], rsp
    resume_scheme
    jmp rdi

# ---- Services and collection

# Calls the service at rax, then raises its failure or runs the collection that it made due.
routine schist_call_service
    leave_scheme
    call rax
    cmp rax, {FAILED}
    je .Lservice_failed
    mov rdi, rax
    mov r15, [rip + schist_heap_next]
    cmp r15, [rip + schist_heap_limit]
    ja 1f
    mov rsp, [rip + schist_stack_pointer]
    ret
1:  call schist_collect_keeping
    mov rdi, rax
    resume_scheme
    ret

# Collects, and preserves every register.
routine schist_collect
    each_register save_register
    leave_scheme
    xor eax, eax
.Lcollect_and_restore:
    mov rdi, rax
    call schist_collect_keeping
.Lrestore:
    resume_scheme
    each_register restore_register
    ret

# Calls a service on rax and r11, with its result in rax, and preserves every other register.
.macro call_preserving service
    each_register save_register
    lea rdx, [rip + \service]
    jmp .Lcall_preserving
.endm

.Lcall_preserving:
    leave_scheme
    mov rdi, rax
    mov rsi, r11
    call rdx
    cmp rax, {FAILED}
    je .Lservice_failed
    mov r15, [rip + schist_heap_next]
    cmp r15, [rip + schist_heap_limit]
    ja .Lcollect_and_restore
    jmp .Lrestore

# The write barrier's slow half: the slot at rax now points to a young object.
routine schist_remember
    mov r11, rax
    sub r11, [rip + schist_young]
    cmp r11, [rip + schist_young + 8]
    jb 1f
    mov r11, [rip + schist_log_next]
    mov [r11], rax
    add r11, 8
    mov [rip + schist_log_next], r11
    cmp r11, [rip + schist_log_end]
    je 2f
1:  ret
2:  each_register save_register
    leave_scheme
    call schist_make_room_in_log
    jmp .Lrestore

# ---- Generic arithmetic: the slow paths, on rax and r11, with the result in rax

# Puts the operands in xmm14 and xmm15 if both are self-tagged flonums.
.macro flonum_operands otherwise
    push rcx
    lea ecx, [rax - {FLONUM}]
    test cl, 7
    jnz \otherwise
    lea ecx, [r11 - {FLONUM}]
    test cl, 7
    jnz \otherwise
    mov rcx, rax
    ror rcx, {FLONUM_ROTATION}
    sub rcx, [rip + schist_flonum_bias]
    movq xmm14, rcx
    mov rcx, r11
    ror rcx, {FLONUM_ROTATION}
    sub rcx, [rip + schist_flonum_bias]
    movq xmm15, rcx
.endm

.macro arithmetic name, instruction
routine schist_generic_\name
    flonum_operands 1f
    \instruction xmm14, xmm15
    movq rcx, xmm14
    add rcx, [rip + schist_flonum_bias]
    rol rcx, {FLONUM_ROTATION}
    sub rcx, {FLONUM}
    test cl, 7
    jnz 1f
    lea rax, [rcx + {FLONUM}]
    pop rcx
    ret
1:  pop rcx
    call_preserving schist_arithmetic_\name
.endm

.macro comparison name, instruction
routine schist_generic_\name
    flonum_operands 1f
    \instruction xmm14, xmm15
    movq rax, xmm14
    and eax, {TRUE} - {FALSE}
    add eax, {FALSE}
    pop rcx
    ret
1:  pop rcx
    call_preserving schist_arithmetic_\name
.endm

arithmetic add, addsd
arithmetic subtract, subsd
arithmetic multiply, mulsd
arithmetic divide, divsd
comparison less, cmpltsd
comparison less_or_equal, cmplesd
comparison equal, cmpeqsd

.irp name, quotient, remainder, modulo, bitwise_and, bitwise_ior, bitwise_xor, eqv
routine schist_generic_\name
    call_preserving schist_arithmetic_\name
.endr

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

.Lservice_failed:
    call schist_service_failed
.Lraise:
    resume_scheme
    mov rdi, [rip + schist_roots + {RAISE}]
    mov rsi, rax
    mov eax, 2
    jmp [rdi - {PROCEDURE}]

# ---- Argument lists

# Called on entry to a procedure with r11 required arguments: makes the rest into one more, a list.
routine schist_gather_rest
    lea rbp, [rip + schist_arguments]
    each_argument spill_argument
    mov r12d, eax
    mov r13, r11
    cmp r15, [rip + schist_heap_limit]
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
1:  cmp r15, [rip + schist_heap_limit]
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
    lea rbp, [rip + schist_arguments]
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
    .p2align 4
    .long 0, 0, 0, 16  # The procedure header.
routine schist_case_lambda
    mov r12, [rdi + 8 - {PROCEDURE}]
    mov r13, [r12 - {VECTOR}]
    add r13, r12
1:  cmp r12, r13
    je schist_wrong_argument_count
    add r12, 8
    mov r14, [r12 - {VECTOR}]
    mov r11, [r14 - {PROCEDURE}]
    cmp eax, [r11 - 12]  # least_arguments
    jb 1b
    cmp eax, [r11 - 8]   # most_arguments
    ja 1b
    mov rdi, r14
    jmp r11

# ---- Continuations

# Moves the stack to the heap, and calls the procedure in rdi on those frames.
routine schist_call_with_frames
    lea r8, [rip + schist_roots + {FRAMES}]  # Where the next frame is linked in.
    lea r9, [rip + schist_recipes]
    xor ebx, ebx
    jmp 3f
1:  mov rax, [rsp]
    mov ecx, eax
    and ecx, {RECIPE_COUNT} - 1
    shl ecx, 4
    cmp rax, [r9 + rcx]
    jne 5f
    cmp r15, [rip + schist_heap_limit]
    ja 5f
    mov edx, [r9 + rcx + 12]  # live_slots
    mov ecx, [r9 + rcx + 8]   # words
    lea rsi, [r15 + {VECTOR}]
    lea r10d, [8 * rcx + {SLOTS} + {VECTOR} - 8]
    mov [r15], r10
    shl rax, 3
    mov [rsi + {RETURN_ADDRESS}], rax
    mov rax, [r8]
    mov [rsi + {BENEATH}], rax
    mov [r8], rsi
    lea r8, [rsi + {BENEATH}]
    lea r15, [rsi + {SLOTS}]
    lea rsp, [rsp + 8 * rcx + 8]
    mov r10, rsp
    jrcxz 3f
2:  sub r10, 8
    mov rax, [r10]
    shr edx, 1
    cmovnc rax, rbx
    mov [r15], rax
    add r15, 8
    dec ecx
    jnz 2b
3:  cmp rsp, [rip + schist_stack_base]
    jne 1b
4:  mov rsi, [rip + schist_roots + {FRAMES}]
    mov eax, 2
    jmp [rdi - {PROCEDURE}]
5:  mov rbx, rdi
    leave_scheme
    mov rdi, r8
    call schist_capture_frames
    resume_scheme
    mov rdi, rbx
    jmp 4b

# Drops the stack, and returns rdi to the frames in rsi.
routine schist_return_to_frames
    mov rax, [rip + schist_barriers_base]
    mov [rip + schist_barriers_next], rax
    jmp .Lreinstate

# The return address at the base of the stack.
routine schist_underflow
    mov rsi, [rip + schist_roots + {FRAMES}]
.Lreinstate:
    cmp rsi, {NULL}
    je 3f
    mov rax, [rsi + {RETURN_ADDRESS}]
    sar rax, 3
    js 3f
    mov rsp, [rip + schist_stack_base]
    mov rdx, [rsi + {BENEATH}]
    mov [rip + schist_roots + {FRAMES}], rdx
    mov rcx, [rsi - {VECTOR}]
    lea rcx, [rsi + rcx + 8 - {VECTOR}]
    add rsi, {SLOTS}
    cmp rsi, rcx
    je 2f
1:  push qword ptr [rsi]
    add rsi, 8
    cmp rsi, rcx
    jne 1b
2:  jmp rax
3:  mov [rip + schist_roots + {FRAMES}], rsi
    mov rsp, [rip + schist_stack_base]
    leave_scheme
    call schist_reinstate_frame
    resume_scheme
    mov rdi, rax
    pop rax
    jmp rax

# The return address that marks the frames beneath it as seen by the collector.
routine schist_barrier
    mov rax, [rip + schist_barriers_next]
    sub rax, 8
    mov [rip + schist_barriers_next], rax
    jmp [rax]

.section .data.schist_routines, "aw", @progbits
    .p2align 3
.Lc_stack:
    .quad 0
    .globl schist_flonum_bias, schist_saved_floats
schist_flonum_bias:
    .quad {FLONUM_BIAS}
schist_saved_floats:  # Compiled code keeps its live floats here while a routine runs.
    .zero 8 * 16
.text
