/* Common Unicode in terms of TeX's original fonts, which every engine and mpost can draw. */
#ifndef ODFMP_LABEL_UNICODE_H
#define ODFMP_LABEL_UNICODE_H

#include <stdint.h>

#include "base/pool.h"

typedef struct {
    uint32_t code;
    bool math; /* the spelling needs math mode */
    const char *tex;
} TexSpelling;

/* Its `tex` is NULL for a character that is left to TeX. */
TexSpelling unicode_spelling(Pool *pool, uint32_t code);

/* Whether this command, with its backslash, is the whole spelling of a character. */
bool unicode_spells(const char *command, size_t length);

/* The accent command for a combining character, or NULL. */
const char *unicode_accent(uint32_t code);

#endif
