# The DWARF unit that leads a debugger to the table of lines. The GNU assembler would make one up,
# but clang's does not.
    .section .debug_line, "", @progbits
.Lline_table:

    .section .debug_abbrev, "", @progbits
    .set .Lunit_tag, 0x11; .set .Lprocedure_tag, 0x2e
    .set .Lname, 0x03; .set .Llines, 0x10; .set .Lstart, 0x11; .set .Lend, 0x12
    .set .Llanguage, 0x13; .set .Lfolder, 0x1b
    .set .Las_address, 0x01; .set .Las_short, 0x05; .set .Las_string, 0x08; .set .Las_offset, 0x17
    .set .Lunit_entry, 1; .set .Lprocedure_entry, 2
.Lentry_shapes:
    .byte .Lunit_entry, .Lunit_tag, 1               # It has children
    .byte .Llines, .Las_offset, .Llanguage, .Las_short, .Lfolder, .Las_string
    .byte .Lname, .Las_string, .Lstart, .Las_address, .Lend, .Las_address, 0, 0
    .byte .Lprocedure_entry, .Lprocedure_tag, 0
    .byte .Lname, .Las_string, .Lstart, .Las_address, .Lend, .Las_address, 0, 0
    .byte 0

    .section .debug_info, "", @progbits
    .long .Lunit_end - 1f
1:  .short 4                                        # The version of DWARF
    .long .Lentry_shapes
    .byte 8                                         # The size of an address
    .byte .Lunit_entry
    .long .Lline_table
    .short 0x8001                                   # Assembly, in which a name is taken as it is
