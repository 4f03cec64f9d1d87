/* A label comes as numbers: its width, height and depth, and a count of shapes. Each shape is a
 * glyph's number (or RULE), red, green and blue, a matrix, and a count of closed paths. Each path
 * is a count of points and their coordinates, those of the controls among them. */
#include "web/labels.h"

#include "web/host.h"

enum { RULE = -1 };

static size_t take_count(const double **at) {
    return (size_t)(*(*at)++);
}

static Paths take_paths(Pool *pool, const double **at) {
    Paths paths = {0};
    for (size_t left = take_count(at); left; left--) {
        Path path = {.closed = true};
        for (size_t points = take_count(at); points; points--, *at += 2)
            ARRAY_PUSH(pool, path.points, (Point){(*at)[0], (*at)[1]});
        ARRAY_PUSH(pool, paths, path);
    }
    return paths;
}

static void take_shape(Pool *pool, const double **at, Picture *picture) {
    const double *head = *at;
    *at += 10;
    Stroke stroke = {
        .pen = {.color = {.red = head[1], .green = head[2], .blue = head[3]}, .opacity = 1},
        .matrix = {head[4], head[5], head[6], head[7], head[8], head[9]}};
    Paths paths = take_paths(pool, at);
    if (head[0] == RULE) {
        stroke.paths = matrix_paths(pool, stroke.matrix, paths);
    } else {
        stroke.glyph = picture->glyphs.count;
        ARRAY_PUSH(pool, picture->glyphs, (Glyph){text_format(pool, "%.0f", head[0]), paths});
    }
    ARRAY_PUSH(pool, picture->strokes, stroke);
}

static bool set_label(Pool *pool, const char *preamble, const char *tex, Setting *setting) {
    int length = host_label(preamble ? preamble : "", tex);
    if (length == HOST_NONE)
        return false;
    const double *at = host_answer(pool, length);
    *setting = (Setting){.box = {{0, -at[2]}, {at[0], at[1]}}};
    at += 3;
    for (size_t left = take_count(&at); left; left--)
        take_shape(pool, &at, &setting->picture);
    return true;
}

static bool set_as_typed(Pool *pool, const char *preamble, Typeset label, Setting *setting) {
    Diag unheard = diag_make(pool, "");
    const char *typed = latex_label(&unheard, (Label){.text = label.tex, .verbatim = true});
    return (typed && set_label(pool, preamble, typed, setting)) ||
           set_label(pool, preamble, "?", setting);
}

static LabelsOutcome set_labels(void *context, Diag *diag, Manuscript manuscript,
                                Setting *settings) {
    const bool *draft = context;
    LabelsOutcome outcome = LABELS_SET;
    for (size_t i = 0; i < manuscript.labels.count; i++) {
        Typeset label = manuscript.labels.items[i];
        if (set_label(diag->pool, manuscript.preamble.text, label.tex, settings + i))
            continue;
        const char *fault = host_answer(diag->pool, host_label_fault());
        if (*draft && set_as_typed(diag->pool, manuscript.preamble.text, label, settings + i)) {
            diag_warning(diag, label.place, "MathJax cannot set this label: %s", fault);
        } else {
            diag_error(diag, label.place, "MathJax cannot set this label: %s", fault);
            outcome = LABELS_FAILED;
        }
        diag_hint(diag, "the .tex and the .mp leave it to TeX");
    }
    return outcome;
}

static bool refuse_to_draw(void *context, Diag *diag, Manuscript manuscript, const char *source,
                           const char *format, Buffer *out) {
    (void)context, (void)manuscript, (void)source, (void)format, (void)out;
    diag_error(diag, (Place){0}, "only mpost can draw a figure with this template");
    return diag_hint(diag, "take the .mp, or leave template: out");
}

Typesetter labels_typesetter(Pool *pool, bool draft) {
    bool *context = POOL_NEW(pool, bool, 1);
    *context = draft;
    return (Typesetter){set_labels, refuse_to_draw, context};
}
