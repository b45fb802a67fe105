# What compiled Rust expects of the C library.
.pushsection .text
.global memcpy, memmove, memset, memcmp, bcmp

memmove:
    mov %rdi, %rax
    sub %rsi, %rax
    cmp %rdx, %rax
    jae memcpy              # unless the target starts inside the source
    mov %rdi, %rax
    mov %rdx, %rcx
    lea -1(%rdi,%rdx), %rdi
    lea -1(%rsi,%rdx), %rsi
    std
    rep movsb
    cld
    ret

memcpy:
    mov %rdi, %rax
    mov %rdx, %rcx
    rep movsb
    ret

memset:
    mov %rdx, %rcx
    mov %rdi, %rdx
    mov %esi, %eax
    rep stosb
    mov %rdx, %rax
    ret

memcmp:
bcmp:
    mov %rdx, %rcx
    xor %eax, %eax          # also the flags for a length of 0
    repe cmpsb
    je 1f
    sbb %eax, %eax          # borrows if the first argument is the greater
    or $1, %eax
    neg %eax
1:  ret
.popsection
