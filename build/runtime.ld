/* Rust gives each function and constant a section, and the linker's time grows with their number.
   So those that are in every program are merged. The rest stay apart, by the rules that objects.rs
   puts before these, and a program gets only those that it can reach. */
SECTIONS {
  .text : { *(.text._R* .text.unlikely._R* .text._ZN4core* .text._ZN5alloc*) }
  .rodata : { *(.rodata._R* .rodata..L* .rodata.str* .rodata.cst*) }
  .gcc_except_table : { *(.gcc_except_table*) }
  .data.rel.ro : { *(.data.rel.ro.*) }
  /* The standard library's bitcode, which only link-time optimisation reads. */
  /DISCARD/ : { *(.llvmbc .llvmcmd) }
}
