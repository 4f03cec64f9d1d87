#include "picture/reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { MOST_DEPTH = 16 };

typedef struct {
    Matrix matrix;
    Color fill;
    double opacity;
    const char *glyph; /* being defined */
} SvgGroup;

typedef struct {
    Pool *pool;
    Picture *picture;
    SvgGroup groups[MOST_DEPTH];
    int depth;
    ARRAY(Matrix) units; /* for each glyph, from its font's to bp */
} SvgReader;

/* What follows `name` in the tag, or NULL. */
static const char *after(const char *tag, const char *name) {
    const char *at = strstr(tag, name);
    return at ? at + strlen(name) : NULL;
}

/* Reads up to `most` numbers, and returns how many there were. */
static int read_numbers(const char **at, double *numbers, int most) {
    int count = 0;
    for (char *end = NULL; *at && count < most; count++, *at = end) {
        *at += strspn(*at, " ,%\n");
        if (!char_is_digit(**at) && !char_in(**at, "-."))
            break;
        numbers[count] = strtod(*at, &end);
        if (end == *at)
            break;
    }
    return count;
}

static int numbers_after(const char *tag, const char *name, double *numbers, int most) {
    const char *at = after(tag, name);
    return read_numbers(&at, numbers, most);
}

static bool read_color(const char *tag, const char *name, Color *color) {
    double percent[3];
    if (numbers_after(tag, name, percent, 3) != 3)
        return false;
    *color = RGB_COLOR(percent[0] / 100, percent[1] / 100, percent[2] / 100);
    color->paper = percent[0] + percent[1] + percent[2] == 300 ? 1.0F : 0.0F;
    return true;
}

static bool open_group(SvgReader *reader, const char *tag) {
    if (reader->depth + 1 == MOST_DEPTH || strstr(tag, "clip") || strstr(tag, "class"))
        return false;
    SvgGroup *group = reader->groups + ++reader->depth;
    const char *id = after(tag, "id=\"GLYPH");
    double v[6];
    *group = group[-1];
    group->matrix = id ? matrix_shift((Point){0, 0}) : group->matrix;
    if (numbers_after(tag, "matrix(", v, 6) == 6)
        group->matrix = matrix_compose(group->matrix, (Matrix){v[0], v[1], v[2], v[3], v[4], v[5]});
    if (numbers_after(tag, "translate(", v, 2) == 2)
        group->matrix = matrix_compose(group->matrix, (Matrix){1, 0, 0, 1, v[0], v[1]});
    if (numbers_after(tag, "scale(", v, 2) == 2)
        group->matrix = matrix_compose(group->matrix, (Matrix){v[0], 0, 0, v[1], 0, 0});
    if (numbers_after(tag, "opacity='", v, 1))
        group->opacity *= v[0];
    read_color(tag, "fill: rgb(", &group->fill);
    if (id) {
        /* For a font that is slanted by s, mpost writes an angle of 90 s degrees. */
        if (numbers_after(tag, "skewX(", v, 1))
            group->matrix = matrix_compose(group->matrix, (Matrix){1, 0, v[0] / 90, 1, 0, 0});
        group->glyph = pool_text(reader->pool, id, strcspn(id, "\""));
        ARRAY_PUSH(reader->pool, reader->picture->glyphs, (Glyph){group->glyph, {0}});
        ARRAY_PUSH(reader->pool, reader->units, group->matrix);
    }
    return id || !strstr(tag, "id=");
}

static bool read_paths(Pool *pool, const char *at, Matrix m, Paths *paths) {
    while (at && *at && *at != '"') {
        char command = *at++;
        double v[6];
        Point p[3];
        int count = read_numbers(&at, v, 6), wanted = command == 'C' ? 6 : command == 'Z' ? 0 : 2;
        if (count != wanted || !char_in(command, "MLCZl") || (command != 'M' && !paths->items))
            return false;
        for (size_t i = 0; i < (size_t)count / 2; i++)
            p[i] = matrix_apply(m, (Point){v[2 * i], v[2 * i + 1]});
        if (command == 'M')
            ARRAY_PUSH(pool, *paths, (Path){0});
        Path *path = &ARRAY_LAST(*paths);
        if (command == 'C')
            path_add(pool, path, (Cubic){{p[0], p[0], p[1], p[2]}});
        else if (command == 'Z')
            path->closed = true;
        else if (command != 'l') /* "l0 0" follows a dot */
            path_line(pool, path, p[0]);
        else if (v[0] != 0 || v[1] != 0)
            return false;
        at += strspn(at, " \n");
    }
    return at != NULL;
}

static bool read_pen(const char *tag, const SvgGroup *group, Pen *pen) {
    Matrix m = group->matrix;
    double scale = sqrt(m.a * m.a + m.b * m.b);
    *pen = (Pen){.color = group->fill, .opacity = group->opacity};
    pen->stroked = read_color(tag, "stroke:rgb(", &pen->color);
    if (!pen->stroked)
        return read_color(tag, "fill: rgb(", &pen->color);
    numbers_after(tag, "stroke-width:", &pen->width, 1);
    pen->width *= scale;
    pen->cap = strstr(tag, "linecap: round") ? 1 : strstr(tag, "linecap: square") ? 2 : 0;
    pen->join = strstr(tag, "linejoin: round") ? 1 : strstr(tag, "linejoin: bevel") ? 2 : 0;
    if (!pen->join)
        numbers_after(tag, "stroke-miterlimit:", &pen->mitre, 1);
    pen->dash_count = numbers_after(tag, "stroke-dasharray:", pen->dashes, MOST_DASHES);
    for (int i = 0; i < pen->dash_count; i++)
        pen->dashes[i] *= scale;
    bool round_pen =
        fabs(m.c * m.c + m.d * m.d - scale * scale) + fabs(m.a * m.c + m.b * m.d) < 1e-4;
    return round_pen && pen->dash_count < MOST_DASHES;
}

static bool add_path(SvgReader *reader, const char *tag) {
    const SvgGroup *group = reader->groups + reader->depth;
    const char *data = after(tag, " d=\"");
    if (group->glyph)
        return read_paths(reader->pool, data, matrix_shift((Point){0, 0}),
                          &ARRAY_LAST(reader->picture->glyphs).paths);
    Stroke stroke = {0};
    if (!read_paths(reader->pool, data, group->matrix, &stroke.paths) || !stroke.paths.count ||
        !read_pen(tag, group, &stroke.pen))
        return false;
    Stroke inside = {.pen = {.opacity = group->opacity}, .paths = stroke.paths};
    if (stroke.pen.stroked && read_color(tag, "fill: rgb(", &inside.pen.color)) {
        ARRAY_PUSH(reader->pool, reader->picture->strokes, inside);
        stroke.pen.cap = stroke.pen.join = 1; /* of a filldraw, mpost omits them */
    }
    ARRAY_PUSH(reader->pool, reader->picture->strokes, stroke);
    return true;
}

static bool add_glyph(SvgReader *reader, const char *tag) {
    const SvgGroup *group = reader->groups + reader->depth;
    const char *name = after(tag, "href=\"#GLYPH");
    double x = 0;
    numbers_after(tag, " x=\"", &x, 1);
    for (size_t i = 0; name && i < reader->units.count; i++) {
        const Glyph *glyph = reader->picture->glyphs.items + i;
        if (!text_starts(name, glyph->name) || name[strlen(glyph->name)] != '"')
            continue;
        Matrix place = matrix_compose(group->matrix, matrix_shift((Point){x, 0}));
        Stroke stroke = {{.color = group->fill, .opacity = group->opacity},
                         {0},
                         i,
                         matrix_compose(place, reader->units.items[i]),
                         NULL};
        ARRAY_PUSH(reader->pool, reader->picture->strokes, stroke);
        return true;
    }
    return name != NULL; /* a space has no outline */
}

static bool read_tag(SvgReader *reader, const char *tag) {
    double box[4];
    /* The figure's upper left corner is at the origin, so no version of mpost has moved it. */
    if (numbers_after(tag, "!-- Original BoundingBox:", box, 4) == 4) {
        reader->picture->size = (Point){box[2] - box[0], box[3] - box[1]};
        return true;
    }
    if (text_starts(tag, "g "))
        return open_group(reader, tag);
    if (strcmp(tag, "/g") == 0)
        return reader->depth-- > 0;
    if (text_starts(tag, "path "))
        return add_path(reader, tag);
    if (text_starts(tag, "use "))
        return add_glyph(reader, tag);
    return char_in(*tag, "?!/") || text_starts(tag, "svg ") || strcmp(tag, "defs") == 0;
}

bool picture_read(Pool *pool, const char *svg, Picture *picture) {
    SvgReader reader = {pool, picture, {{{1, 0, 0, 1, 0, 0}, GREY(0), 1, NULL}}, 0, {0}};
    Buffer tag = {.pool = pool};
    *picture = (Picture){0};
    for (const char *at = svg; (at = strchr(at, '<')); at += tag.length) {
        buffer_cut(&tag, 0);
        at++;
        buffer_add(&tag, at, strcspn(at, ">"));
        if (!read_tag(&reader, tag.bytes))
            return false;
    }
    return picture->size.x > 0 && picture->size.y > 0;
}
