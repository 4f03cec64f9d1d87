/* Common Unicode in terms of TeX's original fonts, which every engine and mpost can draw. */
#ifndef ODFMP_LABEL_UNICODE_H
#define ODFMP_LABEL_UNICODE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t code;
    bool math; /* the spelling needs math mode */
    const char *tex;
} Spelling;

/* NULL for a character that is left to TeX. */
const Spelling *unicode_spelling(uint32_t code);

/* The accent command for a combining character, or NULL. */
const char *unicode_accent(uint32_t code);

#endif
