/* The plain values that pass unchanged from a spec to the page. */
#ifndef ODFMP_BASE_STYLE_H
#define ODFMP_BASE_STYLE_H

#include <stdint.h>

#include "base/diag.h"

#define BP_PER_PT (72 / 72.27)
#define BP_PER_CM (72 / 2.54)

enum { AXIS_X, AXIS_Y, AXIS_Y2, AXIS_R, AXIS_COLOR, AXIS_Z, AXIS_COUNT };

typedef struct {
    double red, green, blue; /* from 0 to 1 */
} Color;

typedef enum { DASH_SOLID, DASH_DASHED, DASH_DOTTED, DASH_DASHDOT } Dash;

/* Hanging lines are centred too, but the first has the baseline, and not the last. */
typedef enum { FLUSH_CENTER, FLUSH_LEFT, FLUSH_RIGHT, FLUSH_HANGING } Flush;

/* Some slides of a beamer frame, a bit for each. The last stands for all later ones too. */
typedef uint64_t Slides;
enum { LAST_SLIDE = 64 };

static inline Slides slides_of(int slide) {
    return (Slides)1 << (slide - 1);
}

/* `text` is NULL if there is no label. */
typedef struct {
    const char *text;
    Place place;
    bool verbatim; /* printed as typed, not as LaTeX */
    Flush flush;   /* of its lines, if it has several */
    Slides hidden_on;
} Label;

static inline bool label_is_printed(Label label) {
    return label.text && *label.text;
}

#endif
