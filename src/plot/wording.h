/* Numbers in the place of ${name} in the user's texts. */
#ifndef ODFMP_PLOT_WORDING_H
#define ODFMP_PLOT_WORDING_H

#include "script/script.h"
#include "spec/spec.h"

/* In a name or a file's name: the bare digits. */
const char *wording_plain(Pool *pool, const char *text, Binding number, int digits);

/* Of a coordinate or a slope in the label of a mark, at the least. */
enum { READOUT_DIGITS = 3 };

typedef struct {
    int digits;
    bool comma; /* for the decimal point */
} NumberSpelling;

/* In a label: with a true minus and a power of ten; and as it was written, if that is a fraction or
 * a multiple of pi, e or a root. An argument of a macro such as \num gets the bare digits. */
Label wording_spelled(Pool *pool, Label label, Binding number, NumberSpelling spelling);

/* The same for plain words, such as a date, which stay text within math. */
Label wording_phrase(Pool *pool, Label label, const char *name, const char *phrase);

#endif
