/* One flat image: the boot sector, and then the 576 KiB that it loads behind itself, up to the
   data that the BIOS keeps at 0x9FC00. */
ENTRY(boot)
SECTIONS {
    .boot 0x7C00 : { KEEP(*(.boot)) }
    .program : { *(.text .text.* .rodata .rodata.* .data .data.* .got .got.* .bss .bss.*) }
    /DISCARD/ : { *(.eh_frame* .gcc_except_table* .note*) }
}
ASSERT(ADDR(.program) + SIZEOF(.program) <= 0x97E00, "the program is larger than boot.s loads")
