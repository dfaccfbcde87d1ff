# The usual cases of a few services, for which switching stacks would cost more than the work.
#
# Compiled code calls SERVICE_shortcut, if the service declares `@shortcut`, just as it would
# schist_call_service. A shortcut that meets any other case goes on there, with rax and the
# arguments as they were.

.section .text.schist_routines, "ax", @progbits

.macro shortcut name
    .p2align 4
    .globl \name
    .type \name, @function
\name:
.endm

.macro require_object register, kind
    lea r11d, [\register - {OBJECT}]
    test r11b, 7
    jnz schist_call_service
    cmp byte ptr [\register - {OBJECT}], \kind
    jne schist_call_service
.endm

# Puts the port, `given` or else the root at `default`, in r8, and its position in r9 as a fixnum
# and in r10 untagged. Of the flags in `mask`, it must have just those in `flags`.
.macro ready_port given, default, mask, flags
    mov r8, \given
    cmp r8, {ABSENT}
    cmove r8, [rip + schist_roots + \default]
    require_object r8, {PORT}
    mov r11, [r8 + {PORT_FLAGS}]
    and r11, \mask
    cmp r11, \flags
    jne schist_call_service
    mov r9, [r8 + {PORT_POSITION}]
    mov r10, r9
    shr r10, 3
.endm

.macro peek_ascii
    ready_port rdi, {INPUT_PORT}, {READABLE}, {READABLE}
    cmp r9, [r8 + {PORT_END}]
    jae schist_call_service
    add r10, [r8 + {PORT_BUFFER}]
    movsx r11d, byte ptr [r10 + 8 - {OBJECT}]
    shl r11d, {PAYLOAD_SHIFT}
    js schist_call_service
    lea edi, [r11 + {CHAR}]
.endm

.macro advance_port
    add r9, 8
    mov [r8 + {PORT_POSITION}], r9
.endm

shortcut schist_input_peek_char_shortcut
    peek_ascii
    ret

shortcut schist_input_read_char_shortcut
    peek_ascii
    advance_port
    ret

shortcut schist_output_write_char_shortcut
    lea r11, [rdi - {CHAR}]
    test r11, ~(0x7F << {PAYLOAD_SHIFT})
    jnz schist_call_service
    ready_port rsi, {OUTPUT_PORT}, {WRITABLE}|{EAGER}, {WRITABLE}
    mov rcx, [r8 + {PORT_BUFFER}]
    mov r11, [rcx - {OBJECT}]
    shr r11, {PAYLOAD_SHIFT}
    cmp r10, r11
    jae schist_call_service
    shr edi, {PAYLOAD_SHIFT}
    mov [rcx + r10 + 8 - {OBJECT}], dil
    advance_port
    mov edi, {VOID}
    ret

# For a length below 256.
shortcut schist_vectors_make_vector_shortcut
    test rdi, ~(255 << 3)
    jnz schist_call_service
    cmp r15, [rip + schist_nursery_end]
    ja schist_call_service
    xor eax, eax
    cmp rsi, {ABSENT}
    cmove rsi, rax
    movq xmm15, rsi
    punpcklqdq xmm15, xmm15
    mov [r15], rdi
    # It may write a little past the end, where the heap is still free.
1:  movups [r15 + rax + 8], xmm15
    movups [r15 + rax + 24], xmm15
    add rax, 32
    cmp rax, rdi
    jb 1b
    lea rax, [r15 + {VECTOR}]
    lea r15, [r15 + rdi + 8]
    mov rdi, rax
    ret

shortcut schist_transcendental_real_part_shortcut
    require_object rdi, {COMPLEX}
    mov rdi, [rdi + 8 - {OBJECT}]
    ret

shortcut schist_transcendental_imag_part_shortcut
    require_object rdi, {COMPLEX}
    mov rdi, [rdi + 16 - {OBJECT}]
    ret

.text
