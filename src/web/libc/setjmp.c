/* The three functions that clang calls in place of setjmp and longjmp. */
#include <setjmp.h>

enum { LONGJMP_TAG = 1 };

void __wasm_setjmp(jmp_buf target, unsigned label, void *frame);
unsigned __wasm_setjmp_test(jmp_buf target, void *frame);
void __wasm_longjmp(jmp_buf target, int value);

void __wasm_setjmp(jmp_buf target, unsigned label, void *frame) {
    target->frame = frame;
    target->label = label;
}

/* 0 if the jump goes further out. */
unsigned __wasm_setjmp_test(jmp_buf target, void *frame) {
    return target->frame == frame ? target->label : 0;
}

void __wasm_longjmp(jmp_buf target, int value) {
    target->thrown.target = target;
    target->thrown.value = value ? value : 1;
    __builtin_wasm_throw(LONGJMP_TAG, &target->thrown);
}
