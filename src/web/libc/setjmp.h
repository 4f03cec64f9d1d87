/* Debian's C library for WebAssembly has no setjmp. clang turns both calls into WebAssembly's
 * exceptions, with the help of setjmp.c. */
#ifndef ODFMP_WEB_LIBC_SETJMP_H
#define ODFMP_WEB_LIBC_SETJMP_H

typedef struct JumpTarget {
    void *frame;    /* stands for one call of the function that called setjmp */
    unsigned label; /* which of that function's setjmps */
    struct {
        struct JumpTarget *target;
        int value;
    } thrown; /* laid out as clang's code reads it */
} jmp_buf[1];

int setjmp(jmp_buf target) __attribute__((returns_twice));
_Noreturn void longjmp(jmp_buf target, int value);

#endif
