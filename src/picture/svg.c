/* Compact SVG. Every point is rounded where it stands and written as a difference of rounded
 * points, so errors do not add up, and a fitted curve keeps the very digits that were checked. */
#include <string.h>

#include "base/text.h"
#include "picture/writers.h"
#include "spec/color.h"

/* Glyphs are drawn and placed on their font's own grid, a thousandth of an em, unless that is
 * coarser than this many bp. */
static const double COARSE_GRID = 0.02;

#define PREFIX "\1"
enum { PREFIX_LETTERS = 5 };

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

/* Each part is the one for a dark page where the text around is light, which tells of a dark page
 * however that was styled. A viewer without relative colours keeps the attribute. */
static void put_following_color(Buffer *out, const char *name, Color light) {
    Color dark = color_on_dark(light);
    long parts[][2] = {{lround(255 * light.red), lround(255 * dark.red)},
                       {lround(255 * light.green), lround(255 * dark.green)},
                       {lround(255 * light.blue), lround(255 * dark.blue)}};
    if (parts[0][0] == parts[0][1] && parts[1][0] == parts[1][1] && parts[2][0] == parts[2][1])
        return;
    buffer_printf(out, " style=\"%s:rgb(from currentColor", name);
    for (int i = 0; i < 3; i++) {
        bool rises = parts[i][0] < parts[i][1];
        buffer_printf(out, " clamp(%ld,(g - 127.5)*%d,%ld)", parts[i][!rises], rises ? 999 : -999,
                      parts[i][rises]);
    }
    buffer_put(out, ")\"");
}

/* Round caps and joins are set once, on the root. */
static void put_pen(Buffer *out, const Pen *pen, bool follows_page) {
    static const char *const caps[] = {"butt", "round", "square"}, *const joins[] = {
                                                                       "miter", "round", "bevel"};
    bool black = pen->color.red + pen->color.green + pen->color.blue == 0;
    const char *name = pen->stroked ? "stroke" : "fill";
    if (follows_page && black && !pen->color.fixed) {
        buffer_printf(out, " %s=\"currentColor\"", name);
    } else if (pen->stroked || !black || follows_page) {
        put_color(out, name, pen->color);
        if (follows_page)
            put_following_color(out, name, pen->color);
    }
    if (pen->opacity < 1)
        put_attribute(out, "opacity", pen->opacity, opacity_decimals(pen->opacity));
    if (!pen->stroked)
        return;
    buffer_put(out, " fill=\"none\"");
    put_attribute(out, "stroke-width", pen->width, 3);
    if (pen->cap != 1)
        buffer_printf(out, " stroke-linecap=\"%s\"", caps[pen->cap]);
    if (pen->join != 1)
        buffer_printf(out, " stroke-linejoin=\"%s\"", joins[pen->join]);
    if (pen->mitre >= 1)
        put_attribute(out, "stroke-miterlimit", pen->mitre, 3);
    for (int i = 0; i < pen->dash_count; i++) {
        buffer_put(out, i ? " " : " stroke-dasharray=\"");
        put_short(out, pen->dashes[i], 2);
    }
    buffer_put(out, pen->dash_count ? "\"" : "");
}

/* A glyph is drawn where it first occurs, and later ones refer to that. */
typedef struct {
    size_t count;
    bool drawn;
    Point at;
} GlyphUse;

typedef struct {
    Buffer *out;
    const Picture *picture;
    GlyphUse *glyphs;
    int glyph_decimals;
    bool follows_page;
} SvgPage;

static void put_glyph(const SvgPage *page, size_t glyph, Point shift) {
    buffer_put(page->out, " d=\"");
    Tracer tracer = tracer_make(page->out, page->glyph_decimals);
    tracer.at = point_scale(shift, -1); /* all but the first point are relative */
    put_paths(&tracer, page->picture->glyphs.items[glyph].paths);
    buffer_put(page->out, "\"/>");
}

/* A glyph's size, turn and slant, as they are written. */
static Matrix shape_of(const Stroke *stroke) {
    Matrix m = stroke->matrix;
    Point x = point_round((Point){m.a, m.b}, 1e6), y = point_round((Point){m.c, m.d}, 1e6);
    return (Matrix){x.x, x.y, y.x, y.y, 0, 0};
}

static bool shapes_equal(Matrix m, Matrix n) {
    return m.a == n.a && m.b == n.b && m.c == n.c && m.d == n.d;
}

static void open_group(Buffer *out, Matrix m, const Pen *pen, bool follows_page) {
    bool upright = m.a == m.d && m.b == 0 && m.c == 0;
    const double entries[] = {m.a, m.b, m.c, m.d, 0, 0};
    buffer_put(out, upright ? "<g transform=\"scale" : "<g transform=\"matrix");
    for (int i = 0; i < (upright ? 1 : 6); i++) {
        buffer_char(out, i ? ' ' : '(');
        put_short(out, entries[i], 6);
    }
    buffer_put(out, ")\"");
    put_pen(out, pen, follows_page);
    buffer_char(out, '>');
}

static void put_use(const SvgPage *page, const Stroke *stroke, Matrix m) {
    Point x = {m.a, m.b}, y = {m.c, m.d}, at = {stroke->matrix.e, stroke->matrix.f};
    if (point_cross(x, y) == 0)
        return;
    at = point_scale((Point){point_cross(at, y), point_cross(x, at)}, 1 / point_cross(x, y));
    at = point_round(at, pow(10, page->glyph_decimals));
    GlyphUse *first = page->glyphs + stroke->glyph;
    if (!first->drawn) {
        buffer_put(page->out, "<path");
        if (first->count > 1)
            buffer_printf(page->out, " id=\"" PREFIX "%zx\"", stroke->glyph);
        put_glyph(page, stroke->glyph, at);
        *first = (GlyphUse){first->count, true, at};
        return;
    }
    buffer_printf(page->out, "<use xlink:href=\"#" PREFIX "%zx\"", stroke->glyph);
    if (at.x != first->at.x)
        put_attribute(page->out, "x", at.x - first->at.x, page->glyph_decimals);
    if (at.y != first->at.y)
        put_attribute(page->out, "y", at.y - first->at.y, page->glyph_decimals);
    buffer_put(page->out, "/>");
}

/* Glyphs of one colour may be painted in any order, so those of one shape share a group. */
static void put_text(const SvgPage *page, const Stroke *strokes, size_t count) {
    bool *done = POOL_NEW(page->out->pool, bool, count);
    for (size_t first = 0; first < count; first++) {
        if (done[first])
            continue;
        Matrix shape = shape_of(strokes + first);
        open_group(page->out, shape, &strokes->pen, page->follows_page);
        for (size_t i = first; i < count; i++)
            if (!done[i] && shapes_equal(shape, shape_of(strokes + i))) {
                put_use(page, strokes + i, shape);
                done[i] = true;
            }
        buffer_put(page->out, "</g>\n");
    }
}

/* How many strokes from this one on can share an element. Fills stay apart: in one path, two that
 * wind in opposite ways would cancel. */
static size_t run_from(const Picture *picture, size_t first) {
    const Stroke *stroke = picture->strokes.items + first;
    bool text = !stroke->paths.count;
    size_t count = 1;
    while (first + count < picture->strokes.count && (text || stroke->pen.stroked) &&
           stroke->pen.opacity == 1 && text == !stroke[count].paths.count &&
           pen_equal(&stroke->pen, &stroke[count].pen))
        count++;
    return count;
}

static void put_image(Buffer *out, const Stroke *stroke, int decimals) {
    Box box = stroke_image_box(stroke);
    buffer_put(out, "<image");
    put_attribute(out, "x", box.low.x, decimals);
    put_attribute(out, "y", box.low.y, decimals);
    put_attribute(out, "width", box.high.x - box.low.x, decimals);
    put_attribute(out, "height", box.high.y - box.low.y, decimals);
    buffer_printf(out,
                  " preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\" "
                  "style=\"image-rendering:pixelated\" xlink:href=\"%s\"/>\n",
                  image_uri(out->pool, stroke->image));
}

static void put_body(Buffer *out, const Picture *picture, int decimals, bool follows_page) {
    SvgPage page = {out, picture, POOL_NEW(out->pool, GlyphUse, picture->glyphs.count), 0,
                    follows_page};
    for (size_t i = 0; i < picture->strokes.count; i++) {
        const Stroke *stroke = picture->strokes.items + i;
        if (stroke->paths.count)
            continue;
        page.glyphs[stroke->glyph].count++;
        if (point_length((Point){stroke->matrix.a, stroke->matrix.b}) > COARSE_GRID)
            page.glyph_decimals = 1;
    }
    for (size_t first = 0, count = 0; first < picture->strokes.count; first += count) {
        const Stroke *strokes = picture->strokes.items + first;
        count = run_from(picture, first);
        if (!strokes->paths.count) {
            put_text(&page, strokes, count);
            continue;
        }
        if (strokes->image) {
            put_image(out, strokes, decimals);
            continue;
        }
        buffer_put(out, "<path");
        put_pen(out, &strokes->pen, follows_page);
        buffer_put(out, " d=\"");
        Tracer tracer = tracer_make(out, decimals);
        for (size_t i = 0; i < count; i++)
            put_paths(&tracer, strokes[i].paths);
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

void picture_write_svg(const Picture *picture, Imprint imprint, Buffer *out) {
    Buffer body = {.pool = out->pool};
    buffer_put(&body, "<title>");
    put_escaped(&body, imprint.alt ? imprint.alt : imprint.title);
    buffer_put(&body, "</title>\n");
    if (imprint.follows_page) /* an image cannot see the page, so it brings a ground of its own */
        buffer_put(&body, "<style>svg:root{color:#000;background:#fff}@media(prefers-color-scheme:"
                          "dark){svg:root{color:#e6e6e6;background:#181818}}</style>\n");
    put_body(&body, picture, imprint.decimals, imprint.follows_page);
    /* Escaped text has no control character, so one can stand for the ids' prefix until now. */
    uint64_t hash = text_hash(body.bytes);
    char prefix[PREFIX_LETTERS + 1] = "";
    for (int i = 0; i < PREFIX_LETTERS; i++, hash /= 52)
        prefix[i] = (char)((hash % 2 ? 'a' : 'A') + hash % 52 / 2);
    /* CSS's pt is TeX's bp. */
    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\"%s width=\"%gpt\" height=\"%gpt\" "
                  "viewBox=\"0 0 %g %g\" stroke-linecap=\"round\" stroke-linejoin=\"round\"%s>\n"
                  "<!--%s-->",
                  strstr(body.bytes, " xlink:") ? " xmlns:xlink=\"http://www.w3.org/1999/xlink\""
                                                : "",
                  picture->size.x, picture->size.y, picture->size.x, picture->size.y,
                  imprint.alt ? " role=\"img\"" : "", imprint.author);
    buffer_put(out, text_replace(out->pool, body.bytes, PREFIX, prefix));
    buffer_put(out, "</svg>\n");
}
