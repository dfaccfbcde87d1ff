# How a debugger finds the caller of one of the runtime's routines. These rules read the runtime's
# variables, which .cfi directives cannot name, so they are written out as DWARF.
    .section .debug_frame, "", @progbits
    .set .Lrsp, 7; .set .Lr15, 15; .set .Lrip, 16
    .set .Lundefined, 0x07; .set .Lframe_is, 0x0f; .set .Lsaved_at, 0x10; .set .Lvalue_is, 0x16
    .set .Laddress, 0x03; .set .Lload, 0x06; .set .Ldrop, 0x13; .set .Lcopy, 0x12
    .set .Lminus, 0x1c; .set .Ladd, 0x23; .set .Lskip_if, 0x28; .set .Lgreater, 0x2b
    .set .Lless, 0x2d; .set .Lnumber, 0x30; .set .Lregister, 0x70

.macro rules_for start, bytes
    .long 9f - 8f
8:  .long .Lcommon_rules
    .quad \start, \bytes
.endm

.macro end_rules
    .p2align 3, 0
9:
.endm

.macro load variable
    .byte .Laddress
    .quad \variable
    .byte .Lload
.endm

# A barrier's entry is the one beneath the last barrier's, which these rules pass on in r15.
# Before the first, r15 is the allocation pointer, and lies outside the side stack.
.macro barrier_entry
    .byte 7f - 6f
6:  .byte .Lregister + .Lr15, 0, .Lcopy
    load schist_barriers_base
    .byte .Lless, .Lskip_if
    .short 4f - 3f
3:  .byte .Lcopy
    load schist_barriers_next
    .byte .Lless, .Lskip_if
    .short 5f - 4f
4:  .byte .Ldrop
    load schist_barriers_next
5:  .byte .Lnumber + 16, .Lminus
7:
.endm

# Unless a rule says otherwise, the frame is just a return address.
.Lcommon_rules:
    .long 9f - 8f
8:  .long -1                        # Not a function's rules
    .byte 1, 0, 1, 0x78, .Lrip      # Version, no extensions, code in bytes, data in units of -8
    .byte 0x0c, .Lrsp, 8            # The frame ends at rsp + 8
    .byte 0x80 + .Lrip, 1           # The return address is one unit from there
    end_rules

# While Rust runs, the routine's return address is at the saved stack pointer.
    rules_for schist_enter, schist_routines_bytes
    .byte .Lframe_is, 3f - 1f
1:  .byte .Lregister + .Lrsp, 0, .Lcopy
    load schist_rust_stack
    .byte .Lgreater, .Lskip_if
    .short 4f - 2f
2:  .byte .Ldrop
    load schist_stack_pointer
4:  .byte .Ladd, 8
3:  end_rules

# A debugger looks up the byte before a return address. This one is the base of the stack.
    rules_for schist_underflow-1, 1
    .byte .Lundefined, .Lrip
    end_rules

# A barrier has no frame, and its real return address is on the side stack.
    rules_for schist_barrier-1, 1
    .byte 0x0c, .Lrsp, 0
    .byte .Lsaved_at, .Lrip
    barrier_entry
    .byte .Lvalue_is, .Lr15
    barrier_entry
    end_rules
