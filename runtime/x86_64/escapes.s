# Continuations that are only a depth; see runtime/control/continuations.rs.

# How many bytes the captured `frames` would take on the stack.
.macro depth_of depth, frames
    xor \depth, \depth
    cmp \frames, {NULL}
    je 9f
    mov \depth, [\frames + {DEPTH}]
9:
.endm

# Drops every frame that is deeper than rsi: any in the heap, then those on the stack and their barriers.
.macro cut_back
    mov rdx, [rip + schist_roots + {FRAMES}]
    jmp 3f
2:  mov rdx, [rdx + {BENEATH}]
    mov [rip + schist_roots + {FRAMES}], rdx
3:  depth_of rax, rdx
    sub rax, rsi
    jg 2b
    add rax, [rip + schist_stack_base]
    mov rsp, rax
    mov rax, [rip + schist_barriers_next]
    jmp 5f
4:  sub rax, {BARRIER_BYTES}
    mov [rip + schist_barriers_next], rax
5:  cmp rax, [rip + schist_barriers_base]
    je 6f
    cmp [rax - {BARRIER_BYTES} + {BARRIER_PLACE}], rsp
    jb 4b
6:
.endm

# Calls the procedure in rdi on the depth of the frames that are waiting, in the stack and the heap.
routine schist_call_with_depth
    mov rdx, [rip + schist_roots + {FRAMES}]
    depth_of rsi, rdx
    add rsi, [rip + schist_stack_base]
    sub rsi, rsp
    mov eax, 2
    jmp [rdi - {PROCEDURE}]
