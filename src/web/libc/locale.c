/* This C library's iconv writes UTF-8 only while the locale has it; otherwise it loses letters. */
#include <locale.h>

__attribute__((constructor)) static void choose_utf8(void) {
    setlocale(LC_CTYPE, "C.UTF-8");
}
