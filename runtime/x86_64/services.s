# Entering Scheme, and leaving it for a service or a collection.
#
# Compiled code passes the closure in rdi, and the arguments in the other registers of
# each_argument (see mod.rs) and then in schist_arguments. It returns in rdi. An unknown call passes
# its argument count in eax and its site in the upper half of rax. r15 is the allocation pointer.
# rax, r11 and xmm15 are scratch.
#
# No routine preserves the float registers. Compiled code saves those that it needs.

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
    cmp r15, [rip + schist_nursery_end]
    ja 1f
    mov rsp, [rip + schist_stack_pointer]
    ret
1:  call schist_collect_keeping
    mov rdi, rax
    resume_scheme
    ret

# Collects, and preserves the general registers but rax and r11. The site says which hold values.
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

# Calls a service on rax and r11, with its result in rax, and preserves the other general registers.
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
    cmp r15, [rip + schist_nursery_end]
    ja .Lcollect_and_restore
    jmp .Lrestore

# The write barrier's slow half: the slot at rax now points to a young object. Logs it unless it is
# young.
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
