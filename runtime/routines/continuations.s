# Capturing frames, returning into them, and the marks on those that the collector has seen.

# Moves the stack to the heap, and calls the procedure in rdi on those frames. The loop moves each
# frame that has a recipe (see continuations.rs), and leaves the rest to Rust at the first that has
# none.
routine schist_call_with_frames
    lea r8, [rip + schist_roots + {FRAMES}]  # Where the next frame is linked in.
    lea r9, [rip + schist_recipes]
    cmp rsp, [rip + schist_stack_base]
    je 4f
1:  mov rax, [rsp]
    mov ecx, eax
    and ecx, {RECIPE_COUNT} - 1
    shl ecx, 4
    cmp rax, [r9 + rcx]
    jne 5f
    cmp r15, [rip + schist_nursery_end]
    ja 5f
    pop rax
    mov edx, [r9 + rcx + 12]  # dead_slots
    mov ecx, [r9 + rcx + 8]   # words
    lea rsi, [r15 + {VECTOR}]
    lea r10d, [8 * rcx + {SLOTS} + {VECTOR} - 8]
    mov [r15], r10
    lea r15, [r15 + r10 + 8]
    shl rax, 3
    mov [rsi + {RETURN_ADDRESS}], rax
    mov rax, [r8]
    mov [rsi + {BENEATH}], rax
    mov [r8], rsi
    lea r8, [rsi + {BENEATH}]
    test ecx, ecx
    jz 3f
2:  pop rax
    mov [rsi + 8 * rcx + {SLOTS} - 8], rax
    dec ecx
    jnz 2b
    test edx, edx
    jz 3f
6:  tzcnt eax, edx
    mov [rsi + 8 * rax + {SLOTS}], rcx
    btr edx, eax
    test edx, edx
    jnz 6b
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

# The return address at the base of the stack: returns rdi to the newest captured frame. Rust is
# called if there is none, or if it holds floats.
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
    lea rsi, [rsi + rcx + 8 - {VECTOR}]  # The end of the slots.
    mov edx, {SLOTS} + {VECTOR} - 8
    sub rdx, rcx
    jz 2f
1:  push qword ptr [rsi + rdx]
    add rdx, 8
    jnz 1b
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
