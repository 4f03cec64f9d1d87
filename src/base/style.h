/* The plain values that pass unchanged from a spec to the page. */
#ifndef ODFMP_BASE_STYLE_H
#define ODFMP_BASE_STYLE_H

#include <stdint.h>

#include "base/diag.h"

#define BP_PER_PT (72 / 72.27)
#define BP_PER_CM (72 / 2.54)

enum { AXIS_X, AXIS_Y, AXIS_Y2, AXIS_R, AXIS_COLOR, AXIS_Z, AXIS_X2, AXIS_COUNT };

typedef struct {
    double red, green, blue; /* from 0 to 1, on a white page */
    float paper;             /* the share of it that is the page, and so is dark on a dark one */
    bool fixed;              /* it stands for a value, so the rest is the same on any page */
    const char *name;        /* of the user's own, perhaps mixed as in brand!20; or NULL */
} Color;

#define RGB_COLOR(r, g, b) ((Color){.red = (r), .green = (g), .blue = (b)})
#define GREY(level) RGB_COLOR(level, level, level)

typedef enum { THEME_LIGHT, THEME_DARK, THEME_AUTO } Theme;

typedef enum { DASH_SOLID, DASH_DASHED, DASH_DOTTED, DASH_DASHDOT, DASH_LISTED } Dash;
enum { MOST_DASH_LENGTHS = 6 };

/* Hanging lines are centred too, but the first has the baseline, and not the last. */
typedef enum { FLUSH_CENTER, FLUSH_LEFT, FLUSH_RIGHT, FLUSH_HANGING } Flush;

/* Some slides of a beamer frame, a bit for each. The last stands for all later ones too. */
typedef uint64_t Slides;
enum { LAST_SLIDE = 64 };

static inline Slides slides_of(int slide) {
    return (Slides)1 << (slide - 1);
}

/* LaTeX's words, from the smallest. */
#define FONT_SIZE_WORDS                                                                            \
    "tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "LARGE",        \
        "huge", "Huge"
enum { FONT_SIZE_USUAL, FONT_SIZE_FOOTNOTE = 3 };

/* `text` is NULL if there is no label. */
typedef struct {
    const char *text;
    Place place;
    bool verbatim; /* printed as typed, not as LaTeX */
    Flush flush;   /* of its lines, if it has several */
    Slides hidden_on;
    int font_size; /* which of the words above, from 1; or FONT_SIZE_USUAL */
} Label;

static inline const char *font_size_word(int font_size) {
    return (const char *[]){"", FONT_SIZE_WORDS}[font_size];
}

static inline bool label_is_printed(Label label) {
    return label.text && *label.text;
}

#endif
