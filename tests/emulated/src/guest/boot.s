# The boot sector: loads the program, and goes from real mode straight to long mode.
.pushsection .boot, "ax"
.code16
.global boot
boot:
    cld
    xor %ax, %ax
    mov %ax, %ds
    mov %ax, %es
    mov %ax, %ss
    mov $boot, %sp

    # The BIOS reads 32 KiB at a time from the boot disk, whose number it left in dl.
1:  mov $.Lrequest, %si
    mov $0x42, %ah
    int $0x13
    addw $64, .Lsector
    addw $0x800, .Lsegment
    cmpw $0x97E0, .Lsegment
    jb 1b
    cli

    # Map the first GiB to itself as one page, with tables at 0x1000 and 0x2000.
    mov $0x1000, %di
    mov $0x2000, %cx
    rep stosb
    movl $0x2003, 0x1000    # present, writable
    movl $0x0083, 0x2000    # present, writable, large
    mov $0x1000, %eax
    mov %eax, %cr3

    mov $0x40620, %eax      # OSXSAVE, OSXMMEXCPT, OSFXSR, PAE
    mov %eax, %cr4
    mov $0xC0000080, %ecx   # EFER
    rdmsr
    or $0x100, %eax         # long mode
    wrmsr
    lgdt .Lgdt_pointer
    lidt .Lno_table
    mov $0x80000023, %eax   # paging, native FPU errors, FPU present, protection
    mov %eax, %cr0
    ljmp $8, $.Llong_mode

.code64
.Llong_mode:
    xor %ecx, %ecx          # XCR0
    xor %edx, %edx
    mov $0xE7, %eax         # the x87, SSE, AVX and AVX-512 registers
    xsetbv
    mov $16 << 20, %esp
    call guest_main

.Lrequest:
    .word 16, 64, 0         # size of the request, sectors, offset
.Lsegment:
    .word 0x7E0
.Lsector:
    .quad 1
.Lgdt:
    .quad 0, 0x00209A0000000000 # null, 64-bit code
.Lgdt_pointer:
    .word 15
    .long .Lgdt
.Lno_table:
    .word 0
    .long 0

.org 510
    .word 0xAA55
.popsection
