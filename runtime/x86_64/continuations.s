# Capturing frames, returning into them, and the marks on those that the collector has seen.

# Runs `action words` for each size of frame that has code of its own. Every address in that code is a
# constant away from a register, so the processor need not wait to learn the frame's size.
.macro each_frame_size action
.irp words, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16
    \action \words
.endr
.endm
.if {MOST_RECIPE_WORDS} != 16
    .error "each size that a recipe may have needs its code"
.endif

# The length of a captured frame that has no slots, as a fixnum.
.set .Lbare_length, {SLOTS} + {VECTOR} - 8

.macro capturer_address words
    .quad .Lcapture_\words
.endm

# Moves the slots of the newest frame to a new vector, at rsi.
.macro capture_frame words
.Lcapture_\words:
    .set .Lslot, 0
    .rept \words
    mov rcx, [rsp + 8 * (\words - .Lslot)]
    mov [rsi + {SLOTS} + 8 * .Lslot], rcx
    .set .Lslot, .Lslot + 1
    .endr
    add rsp, 8 * \words + 8
    mov qword ptr [r15], 8 * \words + .Lbare_length
    add r15, 8 * \words + .Lbare_length + 8
    jmp .Lcaptured
.endm

# Moves the stack to the heap, and calls the procedure in rdi on those frames. The loop moves each
# frame that has a recipe (see continuations.rs), and leaves the rest to Rust at the first that has
# none.
routine schist_call_with_frames
    lea r8, [rip + schist_roots + {FRAMES}]  # Where the next frame is linked in.
    lea r9, [rip + schist_recipes]
    mov r11, [rip + schist_stack_base]
    cmp rsp, r11
    je 4f
    mov r12, [r8]
    depth_of rax, r12
    add r11, rax
1:  mov rax, [rsp]
    mov ecx, eax
    and ecx, {RECIPE_COUNT} - 1
    shl ecx, 4
    cmp rax, [r9 + rcx]
    jne 5f
    cmp r15, [rip + schist_nursery_end]
    ja 5f
    mov edx, [r9 + rcx + 12]  # dead_slots
    mov ecx, [r9 + rcx + 8]   # words
    lea rsi, [r15 + {VECTOR}]
    mov r10, r11
    sub r10, rsp
    mov [rsi + {DEPTH}], r10
    lea r10, [rip + .Lcapturers]
    jmp [r10 + 8 * rcx]
    each_frame_size capture_frame
.Lcaptured:
    shl rax, 3
    mov [rsi + {RETURN_ADDRESS}], rax
    mov rax, [r8]
    mov [rsi + {BENEATH}], rax
    mov [r8], rsi
    lea r8, [rsi + {BENEATH}]
    test edx, edx
    jz 3f
6:  tzcnt eax, edx
    mov qword ptr [rsi + 8 * rax + {SLOTS}], 0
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

# Returns rdi to the frames in rsi, or to those at that depth.
routine schist_return_to_frames
    test sil, 7
    jz 1f
    mov rax, [rip + schist_barriers_base]
    mov [rip + schist_barriers_next], rax
    jmp .Lreinstate
1:  cut_back
    ret

.macro reinstater_address words
    .quad .Lreinstate_\words
.endm

# Pushes the slots of the frame in rsi, and goes on at its return address, which is in rax.
.macro reinstate_frame words
.Lreinstate_\words:
    .set .Lslot, 0
    .rept \words
    mov rcx, [rsi + {SLOTS} + 8 * .Lslot]
    mov [rsp - 8 - 8 * .Lslot], rcx
    .set .Lslot, .Lslot + 1
    .endr
    sub rsp, 8 * \words
    jmp rax
.endm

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
    lea rdx, [rip + .Lreinstaters]
    cmp rcx, 8 * {MOST_RECIPE_WORDS} + .Lbare_length
    ja 4f
    jmp [rdx + rcx - .Lbare_length]
    each_frame_size reinstate_frame
4:  lea rsi, [rsi + rcx + 8 - {VECTOR}]  # The end of the slots.
    mov edx, .Lbare_length
    sub rdx, rcx
1:  push qword ptr [rsi + rdx]
    add rdx, 8
    jnz 1b
    jmp rax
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
    sub rax, {BARRIER_BYTES}
    mov [rip + schist_barriers_next], rax
    jmp [rax]

.section .data.schist_routines, "aw", @progbits
    .p2align 3
.Lcapturers:
    each_frame_size capturer_address
.Lreinstaters:
    each_frame_size reinstater_address
.Lc_stack:
    .quad 0
    .globl schist_flonum_bias, schist_saved_floats
schist_flonum_bias:
    .quad {FLONUM_BIAS}
schist_saved_floats:  # Compiled code keeps its live floats here while a routine runs.
    .zero 8 * 16
.text
