#include "plot/palette.h"

#include <string.h>

/* Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Their
 * yellow is too pale for a thin line. */
static const uint32_t PALETTE[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                   0xE69F00, 0x56B4E9, 0x000000};

/* For a family with more members than that; it grows lighter throughout. */
static const uint32_t RAMP[] = {0x1B1464, 0x0072B2, 0x009E73, 0xE69F00};

/* With colours of the user's own, no family takes the ramp. */
static Paint default_paint(ColorList own, size_t number, size_t member, size_t members) {
    size_t colors = own.count ? own.count : COUNT_OF(PALETTE), last = COUNT_OF(RAMP) - 1;
    Paint paint = {.color = own.count ? own.items[number % colors]
                                      : color_from_hex(PALETTE[number % colors]),
                   .width = 0.8 * BP_PER_PT,
                   .dash = (Dash)(number / colors % 4),
                   .opacity = 1};
    if (members > colors && !own.count) {
        double along = (double)(member * last) / (double)(members - 1);
        size_t stop = (size_t)lesser(along, (double)last - 1);
        paint.color = color_mix(color_from_hex(RAMP[stop + 1]), color_from_hex(RAMP[stop]),
                                along - (double)stop);
        paint.dash = DASH_SOLID;
    }
    return paint;
}

Paint palette_plain(Color color) {
    Paint paint = default_paint((ColorList){0}, 0, 0, 1);
    paint.color = color;
    return paint;
}

Paint palette_next(Palette *palette, const CurveSpec *spec, const char *label, size_t member,
                   size_t members) {
    if (spec->hidden || spec->style.no_color || spec->by[BY_COLOR].text ||
        spec->kind == CURVE_HEATMAP || spec->kind == CURVE_CELLS || spec->kind == CURVE_MATRIX)
        return default_paint((ColorList){0}, 0, 0, 1);
    const char *key = label ? label : text_format(palette->pool, "\n%zu", palette->unlabelled++);
    for (size_t i = 0; i < palette->settled && !spec->style.has_color; i++)
        if (strcmp(palette->given.items[i].key, key) == 0)
            return palette->given.items[i].paint;
    Paint paint = default_paint(palette->colors, palette->used, member, members);
    if (spec->style.has_color)
        return paint;
    palette->used += members <= COUNT_OF(PALETTE) || palette->colors.count;
    ARRAY_PUSH(palette->pool, palette->given, (GivenPaint){key, paint});
    return paint;
}

size_t palette_hatching(Palette *palette, Pattern pattern, const char *label, size_t rank) {
    const char *key = label ? label : text_format(palette->pool, "\n%zu", rank);
    size_t variant = 0;
    for (size_t i = 0; i < palette->hatchings.count; i++) {
        const GivenHatching *given = palette->hatchings.items + i;
        if (given->pattern == pattern && strcmp(given->key, key) == 0)
            return variant;
        variant += given->pattern == pattern;
    }
    ARRAY_PUSH(palette->pool, palette->hatchings, (GivenHatching){key, pattern});
    return variant;
}

void palette_turn_page(Palette *palette) {
    palette->settled = palette->given.count;
    palette->unlabelled = 0;
}
