/* The default paints of curves, and hatchings of fills. Panels with one legend draw from one
 * palette, so that a label has the same paint in all of them, and no other curve has it. */
#ifndef ODFMP_PLOT_PALETTE_H
#define ODFMP_PLOT_PALETTE_H

#include "scene/scene.h"
#include "spec/spec.h"

typedef struct {
    const char *key; /* a label, or the rank among a panel's curves that have none */
    Paint paint;
} GivenPaint;

typedef struct {
    const char *key;
    Pattern pattern;
} GivenHatching;

/* Starts as {.pool = pool}. */
typedef struct {
    Pool *pool;
    ColorList colors; /* the panel's own, or none */
    size_t used, unlabelled;
    ARRAY(GivenPaint) given;
    size_t settled; /* of those, to earlier panels */
    ARRAY(GivenHatching) hatchings;
} Palette;

static inline bool colors_agree(Color a, Color b) {
    return a.red == b.red && a.green == b.green && a.blue == b.blue;
}

/* For one of the `members` of a family. `label` may be NULL. */
Paint palette_next(Palette *palette, const CurveSpec *spec, const char *label, size_t member,
                   size_t members);

/* The default paint, but in that colour. */
Paint palette_plain(Color color);

/* The variant of its pattern for the fill with this rank in its panel. `label` may be NULL. */
size_t palette_hatching(Palette *palette, Pattern pattern, const char *label, size_t rank);

/* The next curves are another panel's. */
void palette_turn_page(Palette *palette);

#endif
