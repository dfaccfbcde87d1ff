# Returning several values.

# Returns the values that rdi stands for to the frames in rsi, or to those at that depth.
routine schist_return_values_to_frames
    test sil, 7
    jnz 1f
    cut_back
    jmp schist_return_values
1:  mov [rip + schist_roots + {FRAMES}], rsi
    mov rax, [rip + schist_barriers_base]
    mov [rip + schist_barriers_next], rax
    mov rsp, [rip + schist_stack_base]
    jmp schist_return_values

# Returns rdi to a call that takes all values, or to the end of the program. To any other call, it
# returns the first of the values that rdi stands for.
routine schist_return_values
    mov rax, [rsp]
1:  cmp dword ptr [rax], {RECEIVER_MARK}
    jne 2f
    ret
2:  lea r11, [rip + schist_barrier]
    cmp rax, r11
    jne 3f
    mov rax, [rip + schist_barriers_next]
    mov rax, [rax - {BARRIER_BYTES}]
    jmp 1b
3:  lea r11, [rip + schist_underflow]
    cmp rax, r11
    jne 4f
    mov rax, [rip + schist_roots + {FRAMES}]
    cmp rax, {NULL}
    je 5f
    mov rax, [rax + {RETURN_ADDRESS}]
    sar rax, 3
    jns 1b
    neg rax
    jmp 1b
4:  cmp dil, {VALUES_BYTE}
    jne 5f
    shr rdi, 8
    mov rax, rdi
    mov edi, {VOID}
    jz 5f
    mov rdi, [rip + schist_roots + {VALUES}]
    cmp rax, {VALUE_ROOTS}
    jbe 5f
    mov rdi, [rdi - {PAIR}]
5:  ret
