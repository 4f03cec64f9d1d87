/* Compact SVG. Every point is rounded where it stands and written as a difference of rounded
 * points, so errors do not add up, and a fitted curve keeps the very digits that were checked. */
#include <string.h>

#include "base/text.h"
#include "emit/picture.h"

/* Glyph outlines keep the font's own grid; they are placed to a hundredth of a bp. */
enum { GLYPH_DECIMALS = 0, TEXT_DECIMALS = 2 };

typedef struct {
    Buffer *out;
    int decimals;
    double per_unit;
    Point at, mirror; /* the current point, and the first control that `s` would imply */
    char command;
    bool dotted; /* the latest number has a point, so ".5" needs no separator */
} Tracer;

static Tracer tracer_make(Buffer *out, int decimals) {
    return (Tracer){.out = out, .decimals = decimals, .per_unit = pow(10, decimals)};
}

/* Without the zero before the point. Returns where the number starts. */
static size_t put_short(Buffer *out, double value, int decimals) {
    size_t start = out->length;
    buffer_decimal(out, value, decimals);
    char *zero = out->bytes + start + (out->bytes[start] == '-');
    if (text_starts(zero, "0.")) {
        memmove(zero, zero + 1, strlen(zero));
        out->length--;
    }
    return start;
}

static void put_number(Tracer *tracer, double value) {
    Buffer *out = tracer->out;
    bool follows = char_is_digit(out->bytes[out->length - 1]);
    bool negative = value * tracer->per_unit <= -0.5,
         fraction =
             fabs(value) * tracer->per_unit >= 0.5 && fabs(value) < 1 - 0.5 / tracer->per_unit;
    if (follows && !negative && !(fraction && tracer->dotted))
        buffer_char(out, ' ');
    size_t start = put_short(out, value, tracer->decimals);
    tracer->dotted = strchr(out->bytes + start, '.');
}

static void put_command(Tracer *tracer, char command) {
    if (command != tracer->command || command == 'm')
        buffer_char(tracer->out, command);
    tracer->command = command == 'm' ? 'l' : command;
}

static void put_offset(Tracer *tracer, Point to) {
    put_number(tracer, to.x - tracer->at.x);
    put_number(tracer, to.y - tracer->at.y);
}

static void put_segment(Tracer *tracer, Cubic cubic) {
    bool line = cubic_is_line(&cubic);
    for (int i = 1; i < 4; i++)
        cubic.p[i] = point_round(cubic.p[i], tracer->per_unit);
    Point step = point_sub(cubic.p[3], tracer->at);
    if (line && (step.x == 0 || step.y == 0)) {
        put_command(tracer, step.y == 0 ? 'h' : 'v');
        put_number(tracer, step.x + step.y);
    } else {
        bool mirrored = point_distance(cubic.p[1], tracer->mirror) * tracer->per_unit < 0.1;
        put_command(tracer, line ? 'l' : mirrored ? 's' : 'c');
        for (int i = line ? 3 : mirrored ? 2 : 1; i < 4; i++)
            put_offset(tracer, cubic.p[i]);
    }
    tracer->at = cubic.p[3];
    tracer->mirror = line ? tracer->at : point_mix(cubic.p[2], cubic.p[3], 2);
}

static void put_paths(Tracer *tracer, Paths paths) {
    for (size_t i = 0; i < paths.count; i++) {
        const Path *path = paths.items + i;
        Point start = point_round(path->points.items[0], tracer->per_unit);
        put_command(tracer, 'm');
        put_offset(tracer, start);
        tracer->at = tracer->mirror = start;
        for (size_t k = 0; k < path_segments(path); k++) {
            Cubic cubic = path_segment(path, k);
            bool closes = path->closed && k && k + 1 == path_segments(path) &&
                          cubic_is_line(&cubic) &&
                          point_distance(cubic.p[3], path->points.items[0]) == 0;
            if (!closes)
                put_segment(tracer, cubic);
        }
        if (!path_segments(path) && !path->closed) /* a dot */
            put_segment(tracer, cubic_line(start, start));
        if (path->closed) {
            put_command(tracer, 'z');
            tracer->at = start;
        }
    }
}

static void put_attribute(Buffer *out, const char *name, double value, int decimals) {
    buffer_printf(out, " %s=\"", name);
    put_short(out, value, decimals);
    buffer_char(out, '"');
}

static void put_color(Buffer *out, const char *name, Color color) {
    long red = lround(255 * color.red), green = lround(255 * color.green),
         blue = lround(255 * color.blue);
    if (red % 17 || green % 17 || blue % 17)
        buffer_printf(out, " %s=\"#%02lx%02lx%02lx\"", name, red, green, blue);
    else
        buffer_printf(out, " %s=\"#%lx%lx%lx\"", name, red / 17, green / 17, blue / 17);
}

/* Round caps and joins are set once, on the root. */
static void put_pen(Buffer *out, const Pen *pen) {
    static const char *const caps[] = {"butt", "round", "square"}, *const joins[] = {
                                                                       "miter", "round", "bevel"};
    bool black = pen->color.red + pen->color.green + pen->color.blue == 0;
    if (pen->stroked || !black)
        put_color(out, pen->stroked ? "stroke" : "fill", pen->color);
    if (pen->opacity < 1)
        put_attribute(out, "opacity", pen->opacity, 3);
    if (!pen->stroked)
        return;
    buffer_put(out, " fill=\"none\"");
    put_attribute(out, "stroke-width", pen->width, 3);
    if (pen->cap != 1)
        buffer_printf(out, " stroke-linecap=\"%s\"", caps[pen->cap]);
    if (pen->join != 1)
        buffer_printf(out, " stroke-linejoin=\"%s\"", joins[pen->join]);
    for (int i = 0; i < pen->dash_count; i++) {
        buffer_put(out, i ? " " : " stroke-dasharray=\"");
        put_short(out, pen->dashes[i], 2);
    }
    buffer_put(out, pen->dash_count ? "\"" : "");
}

static void put_use(Buffer *out, const Stroke *stroke, const char *prefix) {
    Matrix m = stroke->matrix;
    buffer_printf(out, "<use href=\"#%s%zx\"", prefix, stroke->glyph);
    if (fabs(m.a - 1) + fabs(m.b) + fabs(m.c) + fabs(m.d - 1) < 1e-4) {
        put_attribute(out, "x", m.e, TEXT_DECIMALS);
        put_attribute(out, "y", m.f, TEXT_DECIMALS);
    } else {
        const double entries[] = {m.a, m.b, m.c, m.d, m.e, m.f};
        for (int i = 0; i < 6; i++) {
            buffer_put(out, i ? " " : " transform=\"matrix(");
            put_short(out, entries[i], i < 4 ? 4 : TEXT_DECIMALS);
        }
        buffer_put(out, ")\"");
    }
    put_pen(out, &stroke->pen);
    buffer_put(out, "/>");
}

static void put_glyphs(Buffer *out, const Picture *picture, const char *prefix) {
    buffer_put(out, picture->glyphs.count ? "<defs>" : "");
    for (size_t i = 0; i < picture->glyphs.count; i++) {
        const Glyph *glyph = picture->glyphs.items + i;
        buffer_printf(out, "<path id=\"%s%zx\" transform=\"scale(", prefix, i);
        put_short(out, glyph->scale, 6);
        buffer_put(out, ")\" d=\"");
        Tracer tracer = tracer_make(out, glyph->scale < 0.03 ? GLYPH_DECIMALS : 2);
        put_paths(&tracer, glyph->paths);
        buffer_put(out, "\"/>");
    }
    buffer_put(out, picture->glyphs.count ? "</defs>\n" : "");
}

static void put_body(Buffer *out, const Picture *picture, const char *prefix, int decimals) {
    put_glyphs(out, picture, prefix);
    const Stroke *end = picture->strokes.items + picture->strokes.count;
    for (const Stroke *stroke = picture->strokes.items; stroke < end;) {
        const Pen *pen = &stroke->pen;
        if (!stroke->paths.count) {
            put_use(out, stroke++, prefix);
            continue;
        }
        buffer_put(out, "<path");
        put_pen(out, pen);
        buffer_put(out, " d=\"");
        Tracer tracer = tracer_make(out, decimals);
        /* Fills stay apart: in one path, two that wind in opposite ways would cancel. */
        do
            put_paths(&tracer, stroke++->paths);
        while (stroke < end && pen->stroked && pen->opacity == 1 && stroke->paths.count &&
               pen_equal(pen, &stroke->pen));
        buffer_put(out, "\"/>\n");
    }
}

static void put_escaped(Buffer *out, const char *text) {
    while (*text) {
        uint32_t code = utf8_next(&text);
        if (code == '<' || code == '>' || code == '&')
            buffer_put(out, code == '<' ? "&lt;" : code == '>' ? "&gt;" : "&amp;");
        else
            utf8_put(out, code < ' ' || code == UTF8_INVALID || code == 0xFFFE || code == 0xFFFF
                              ? ' '
                              : code);
    }
}

void picture_write_svg(Pool *pool, const Picture *picture, const char *title, int decimals,
                       Buffer *out) {
    Buffer draft = {.pool = pool};
    put_body(&draft, picture, "", decimals);
    uint32_t hash = text_hash(text_format(pool, "%s%s", title, buffer_text(&draft)));
    char prefix[8] = "";
    for (int i = 0; i < 6; i++, hash /= 26)
        prefix[i] = (char)('a' + hash % 26);
    /* CSS's pt is TeX's bp. */
    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%gpt\" height=\"%gpt\" "
                  "viewBox=\"0 0 %g %g\" role=\"img\" "
                  "stroke-linecap=\"round\" stroke-linejoin=\"round\">\n",
                  picture->size.x, picture->size.y, picture->size.x, picture->size.y);
    buffer_put(out, "<title>");
    put_escaped(out, title);
    buffer_put(out, "</title>\n");
    put_body(out, picture, prefix, decimals);
    buffer_put(out, "</svg>\n");
}
