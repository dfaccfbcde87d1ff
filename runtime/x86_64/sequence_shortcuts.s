# Shortcuts for strings and vectors, most of them for short ones. See shortcuts.s.

.section .text.schist_routines, "ax", @progbits

# ---- Comparing

# Compares the first rcx bytes of the strings in rdi and rsi. At a difference it goes to the next
# `2:`, with the flags set by those two characters.
.macro compare_characters
    xor edx, edx
    jrcxz 3f
1:  mov r11d, [rdi + rdx + 8 - {OBJECT}]
    cmp r11d, [rsi + rdx + 8 - {OBJECT}]
    jne 2f
    add edx, 4
    cmp edx, ecx
    jne 1b
3:
.endm

# For values of different tags, for strings, and for short lists of fixnums and symbols. Only a
# flonum may have either of two tags, and then its value decides which. The service is left to
# compare what remains of two lists.
shortcut schist_equality_is_equal_shortcut
    mov edx, 16
1:  mov ecx, edi
    xor ecx, esi
    test cl, 7
    jnz 2f
    lea ecx, [rdi - {PAIR}]
    test cl, 7
    jnz schist_strings_strings_are_equal_shortcut
    mov rcx, [rdi - {PAIR}]
    cmp rcx, [rsi - {PAIR}]
    jne 3f
    mov rdi, [rdi + 8 - {PAIR}]
    mov rsi, [rsi + 8 - {PAIR}]
    dec edx
    jz schist_call_service
    cmp rdi, rsi
    jne 1b
    mov edi, {TRUE}
    ret
3:  test cl, 7
    jz 2f
    cmp cl, {SYMBOL}
    jne schist_call_service
2:  mov edi, {FALSE}
    ret

shortcut schist_strings_strings_are_equal_shortcut
    require_object rdi, {STRING}
    require_object rsi, {STRING}
    mov rcx, [rdi - {OBJECT}]
    cmp rcx, [rsi - {OBJECT}]
    jne 2f
    shr rcx, {PAYLOAD_SHIFT}
    cmp rcx, 16 * 4
    ja schist_call_service
    compare_characters
    mov edi, {TRUE}
    ret
2:  mov edi, {FALSE}
    ret

shortcut schist_strings_string_compare_shortcut
    require_object rdi, {STRING}
    require_object rsi, {STRING}
    payload_size r8, rdi
    payload_size r9, rsi
    mov rcx, r8
    cmp r8, r9
    cmova rcx, r9
    cmp rcx, 256 * 4
    ja schist_call_service
    compare_characters
    cmp r8, r9
2:  seta al
    sbb al, 0
    movsx rdi, al
    shl rdi, 3
    ret

# ---- Making strings

# Copies r11 bytes of characters to `target`, from the last to the first and two at a time. So it
# may read and write four bytes before them, which are in a header or are written afterwards.
.macro copy_characters target, source
    test r11d, r11d
    jz 2f
1:  mov rax, [\source + r11 - 8]
    mov [\target + r11 - 8], rax
    sub r11, 8
    jg 1b
2:
.endm

# Adds the size of a string to r8. If the argument is left out, it goes to the next `4:`.
.macro measure_part string
    cmp \string, {ABSENT}
    je 4f
    require_object \string, {STRING}
    payload_size r11, \string
    add r8, r11
.endm

# Copies a string, unless it is left out, so that it ends at r9, and moves r9 to its start.
.macro copy_part string
    cmp \string, {ABSENT}
    je 2f
    payload_size r11, \string
    sub r9, r11
    copy_characters r9, "\string + 8 - {OBJECT}"
.endm

shortcut schist_strings_string_append_shortcut
    xor r8d, r8d
    measure_part rdi
    measure_part rsi
    measure_part rdx
    measure_part rcx
4:  cmp r8, 48 * 4
    ja schist_call_service
    require_room
    lea r9, [r15 + r8 + 8]
    copy_part rcx
    copy_part rdx
    copy_part rsi
    copy_part rdi
    return_string r8

# This copies forwards, into the padding of each part. rdx counts a little for each, so that a
# circular list of empty strings ends too.
shortcut schist_strings_string_append_list_shortcut
    require_room
    mov rsi, rdi
    lea r8, [r15 + 8]
    xor edx, edx
    jmp 3f
1:  mov r9, [rsi - {PAIR}]
    mov rsi, [rsi + 8 - {PAIR}]
    require_object r9, {STRING}
    payload_size rcx, r9
    lea rdx, [rdx + rcx + 4]
    cmp rdx, 256 * 4
    ja schist_call_service
    xor r10d, r10d
    jrcxz 3f
2:  mov r11, [r9 + r10 + 8 - {OBJECT}]
    mov [r8 + r10], r11
    add r10d, 8
    cmp r10d, ecx
    jb 2b
    add r8, rcx
3:  lea r11d, [rsi - {PAIR}]
    test r11b, 7
    jz 1b
    cmp rsi, {NULL}
    jne schist_call_service
    sub r8, r15
    sub r8, 8
    return_string r8

shortcut schist_strings_substring_shortcut
shortcut schist_strings_string_copy_shortcut
    require_object rdi, {STRING}
    # The start, the end and the length go in r9, r8 and r10, as fixnums.
    payload_size r10, rdi
    add r10, r10
    xor r9d, r9d
    cmp rsi, {ABSENT}
    cmovne r9, rsi
    mov r8, r10
    cmp rdx, {ABSENT}
    cmovne r8, rdx
    mov r11d, r8d
    or r11d, r9d
    test r11b, 7
    jnz schist_call_service
    cmp r8, r10
    ja schist_call_service
    sub r8, r9
    jb schist_call_service
    cmp r8, 32 << 3
    ja schist_call_service
    require_room
    shr r9, 1
    lea rdi, [rdi + r9 + 8 - {OBJECT}]
    shr r8d, 1
    mov r11d, r8d
    copy_characters "r15 + 8", rdi
    return_string r8

shortcut schist_strings_make_string_shortcut
    test rdi, ~(63 << 3)
    jnz schist_call_service
    cmp sil, {CHAR}
    jne schist_call_service
    require_room
    shr esi, {PAYLOAD_SHIFT}
    movd xmm15, esi
    pshufd xmm15, xmm15, 0
    mov ecx, edi
    shr ecx, 1
    xor eax, eax
1:  movups [r15 + rax + 8], xmm15
    movups [r15 + rax + 24], xmm15
    add eax, 32
    cmp eax, ecx
    jb 1b
    return_string rcx

# For a symbol that has a spelling; see symbols.rs.
shortcut schist_strings_symbol_to_string_shortcut
    cmp dil, {SYMBOL}
    jne schist_call_service
    mov ecx, edi
    shr ecx, {PAYLOAD_SHIFT}
    and ecx, {SPELLING_COUNT} - 1
    imul ecx, ecx, {SPELLING_BYTES}
    lea rdx, [rip + schist_spellings]
    add rdx, rcx
    cmp rdi, [rdx]
    jne schist_call_service
    require_room
    mov rcx, [rdx + 8]
    .irp offset, 0, 16, 32
    movups xmm15, [rdx + \offset + 16]
    movups [r15 + \offset + 8], xmm15
    .endr
    cmp ecx, 48
    jbe 1f
    .irp offset, 48, 64, 80, 96
    movups xmm15, [rdx + \offset + 16]
    movups [r15 + \offset + 8], xmm15
    .endr
1:  return_string rcx

# ---- Making vectors

.macro require_vector register
    lea r11d, [\register - {VECTOR}]
    test r11b, 7
    jnz schist_call_service
.endm

# For a length below 256.
shortcut schist_vectors_make_vector_shortcut
    test rdi, ~(255 << 3)
    jnz schist_call_service
    require_room
    xor eax, eax
    cmp rsi, {ABSENT}
    cmove rsi, rax
    movq xmm15, rsi
    punpcklqdq xmm15, xmm15
    mov [r15], rdi
1:  movups [r15 + rax + 8], xmm15
    movups [r15 + rax + 24], xmm15
    add rax, 32
    cmp rax, rdi
    jb 1b
    lea rax, [r15 + {VECTOR}]
    lea r15, [r15 + rdi + 8]
    mov rdi, rax
    ret

# For the whole of a vector shorter than 32.
shortcut schist_vectors_vector_copy_shortcut
    require_vector rdi
    mov r8, [rdi - {VECTOR}]
    cmp r8, 32 << 3
    jae schist_call_service
    cmp rsi, {ABSENT}
    jne schist_call_service
    require_room
    mov eax, r8d
1:  mov r11, [rdi + rax - {VECTOR}]
    mov [r15 + rax], r11
    sub eax, 8
    jns 1b
    lea rdi, [r15 + {VECTOR}]
    lea r15, [r15 + r8 + 8]
    ret

# ---- To and from lists of fewer than 256 items

# Runs `store` for each item of the list in rdi, with the item in r11 and its index in rcx. It
# leaves the length in rcx.
.macro each_item store
    require_room
    mov rdx, rdi
    xor ecx, ecx
    jmp 2f
1:  mov r11, [rdx - {PAIR}]
    mov rdx, [rdx + 8 - {PAIR}]
    \store
    inc cl
    jz schist_call_service
2:  lea r11d, [rdx - {PAIR}]
    test r11b, 7
    jz 1b
    cmp rdx, {NULL}
    jne schist_call_service
.endm

.macro store_element
    mov [r15 + 8 * rcx + 8], r11
.endm

.macro store_character
    cmp r11b, {CHAR}
    jne schist_call_service
    shr r11d, {PAYLOAD_SHIFT}
    mov [r15 + 4 * rcx + 8], r11d
.endm

shortcut schist_vectors_list_to_vector_shortcut
    each_item store_element
    shl ecx, 3
    mov [r15], rcx
    lea rdi, [r15 + {VECTOR}]
    lea r15, [r15 + rcx + 8]
    ret

shortcut schist_strings_list_to_string_shortcut
    each_item store_character
    shl ecx, 2
    return_string rcx

# Returns a list of the r8 items of rdi, unless there is a start. `load` puts item number r8,
# counting from one, in r11.
.macro return_list load
    cmp rsi, {ABSENT}
    jne schist_call_service
    cmp r8, 256
    jae schist_call_service
    require_room
    mov eax, {NULL}
    test r8d, r8d
    jz 2f
1:  \load
    mov [r15], r11
    mov [r15 + 8], rax
    lea rax, [r15 + {PAIR}]
    add r15, 16
    dec r8d
    jnz 1b
2:  mov rdi, rax
    ret
.endm

.macro load_element
    mov r11, [rdi + 8 * r8 - {VECTOR}]
.endm

.macro load_character
    mov r11d, [rdi + 4 * r8 + 4 - {OBJECT}]
    shl r11d, {PAYLOAD_SHIFT}
    or r11d, {CHAR}
.endm

shortcut schist_vectors_vector_to_list_shortcut
    require_vector rdi
    mov r8, [rdi - {VECTOR}]
    shr r8, 3
    return_list load_element

shortcut schist_strings_string_to_list_shortcut
    require_object rdi, {STRING}
    payload_size r8, rdi
    shr r8, 2
    return_list load_character

.text
