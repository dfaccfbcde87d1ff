/* Rust gives each function and constant a section, and the linker's time grows with their number.
   Nearly all of these are in every program, so they are merged. The rest stay apart, and a program
   gets only those that it can reach. */
SECTIONS {
  .text : { *(.text._R* .text.unlikely._R* .text._ZN4core* .text._ZN5alloc*) }
  .rodata : { *(.rodata._R* .rodata..L* .rodata.str* .rodata.cst*) }
  .gcc_except_table : { *(.gcc_except_table*) }
  .data.rel.ro : { *(.data.rel.ro.*) }
}
