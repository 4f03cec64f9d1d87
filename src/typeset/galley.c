/* All labels are drawn on top of each other at the origin of one figure, so that no label's
 * coordinates depend on another's. After each comes the diagonal of its box, which its round caps
 * tell from TeX's rules. */
#include "typeset/galley.h"

#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "label/preamble.h"
#include "typeset/effects.h"
#include "typeset/reader.h"

#define COUNTERS "odfmp counters "

static const char OPENING[] = "nonstopmode; warningcheck := 0;\n"
                              "verbatimtex\n"
                              "%&latex\n";

/* A blank label comes first, and takes what packages put on the first page. A font's spaces are
 * logged with the counters, since TeX does not trace a change of them. */
static const char BODY[] =
    "\\def\\odfmpcounters{{\\expandafter\\def\\csname @elt\\endcsname##1{\\the\\value{##1},}%\n"
    "\\wlog{" COUNTERS "\\csname cl@@ckpt\\endcsname\n"
    "\\the\\fontdimen2\\font\\the\\fontdimen7\\font}}}\n"
    "etex\n"
    "picture blank; blank := btex etex; verbatimtex \\odfmpcounters etex\n"
    "beginfig(1);\n"
    "def set(expr p) = addto currentpicture also p;\n"
    "  addto currentpicture doublepath llcorner p -- urcorner p withpen pencircle enddef;\n";

/* mpost drops what follows the last label, so another blank comes last. */
static const char CLOSING[] = "blank := btex etex;\n"
                              "setbounds currentpicture to unitsquare shifted down;\n"
                              "endfig; end.\n";

bool galley_refuses(const char *tex) {
    return latex_uses(tex, "global gdef xdef");
}

static const char *source_of(Pool *pool, const char *preamble, Typesets labels) {
    Buffer all = {.pool = pool}, source = all;
    for (size_t i = 0; i < labels.count; i++)
        buffer_printf(&all, "%s\n", labels.items[i].tex);
    buffer_printf(&source, "%s%s\n\\begin{document}\n%s%s", OPENING,
                  preamble_make(pool, preamble, buffer_text(&all)), EFFECTS_SETUP, BODY);
    /* Without a group, \color would be undone only after its page, and so never. */
    for (size_t i = 0; i < labels.count; i++)
        buffer_printf(&source, "set(btex {%s%s} etex); verbatimtex \\odfmpcounters etex\n",
                      effects_possible(preamble, labels.items[i].tex) ? EFFECTS_WATCH : "",
                      text_trim(pool, labels.items[i].tex, strlen(labels.items[i].tex)));
    buffer_put(&source, CLOSING);
    return buffer_text(&source);
}

uint64_t galley_fingerprint(Pool *pool, const char *preamble) {
    Typeset needs_all = {"\\color\\texteuro", {0}};
    const char *source = source_of(pool, preamble, (Typesets){&needs_all, 1, 1});
    return bytes_hash(source, strlen(source));
}

/* Each label's part of the log, which starts with the counters as they were before it; then the
 * rest. */
static Strings log_parts(Pool *pool, const char *log) {
    Strings parts = {0};
    for (const char *start = strstr(log, "\n" COUNTERS); start;) {
        const char *end = strstr(++start, "\n" COUNTERS);
        ARRAY_PUSH(pool, parts, end ? pool_text(pool, start, (size_t)(end - start) + 1) : start);
        start = end;
    }
    return parts;
}

static const Typeset *first_to_count(Strings parts, Typesets labels) {
    for (size_t i = 0; i + 1 < parts.count && i < labels.count; i++)
        if (strncmp(parts.items[i], parts.items[i + 1], strcspn(parts.items[i], "\n") + 1) != 0)
            return labels.items + i;
    return NULL;
}

static bool *find_effects(Pool *pool, const char *log, Strings parts, const char *preamble,
                          Typesets labels) {
    bool *effects = POOL_NEW(pool, bool, labels.count), any = false;
    for (size_t i = 0; i < parts.count && i < labels.count; i++) {
        effects[i] = i + 1 == parts.count || effects_unlogged(preamble, labels.items[i].tex) ||
                     effects_logged(pool, log, parts.items[i]);
        any = any || effects[i];
    }
    return any ? effects : NULL;
}

/* Returns how many labels the picture holds. */
static size_t cut_apart(const Picture *all, const Buffer *dvi, Strings parts, size_t most,
                        Buffer *packed) {
    Numbers postscript = texlog_postscript_pages(dvi);
    Setting setting = {0};
    size_t count = 0;
    for (size_t i = 0; i < all->strokes.count; i++) {
        const Stroke *stroke = all->strokes.items + i;
        if (!stroke->paths.count || !stroke->pen.cap) {
            picture_take(dvi->pool, &setting.picture, all, *stroke, matrix_shift((Point){0, 0}));
            continue;
        }
        Points ends = stroke->paths.items->points;
        setting.box =
            (Box){{ends.items->x, -ends.items->y}, {ARRAY_LAST(ends).x, -ARRAY_LAST(ends).y}};
        for (size_t k = 0; k < postscript.count; k++)
            setting.postscript |= postscript.items[k] == (double)count + 1;
        setting.dangling = count < parts.count && texlog_has_dangling(parts.items[count]);
        if (count < most) {
            packed[count].pool = dvi->pool;
            setting_pack(&setting, packed + count);
        }
        count++;
        setting = (Setting){0};
    }
    return count;
}

bool galley_set(Diag *diag, MpostRun run, const char *preamble, Galley *galley) {
    Pool *pool = diag->pool;
    MpostResult result;
    Picture all;
    double started = clock_seconds(CLOCK_REALTIME);
    run.source = source_of(pool, preamble, run.labels);
    run.format = "svg";
    run.paged = true;
    bool ran = mpost_run(diag, &run, &result);
    Strings parts = log_parts(pool, result.tex_log);
    *galley = (Galley){.culprit = ran ? first_to_count(parts, run.labels) : result.culprit};
    if (!ran || galley->culprit)
        return ran;
    Buffer *packed = POOL_NEW(pool, Buffer, run.labels.count);
    /* Any page beyond the labels and the two blanks is one that they shipped out themselves. */
    if (!picture_read(pool, buffer_text(&result.picture), &all) ||
        cut_apart(&all, &result.dvi, parts, run.labels.count, packed) != run.labels.count ||
        !strstr(result.tex_log,
                text_format(pool, ".dvi%s (%zu pages,",
                            strstr(result.tex_log, ".dvi\" (") ? "\"" : "", run.labels.count + 2)))
        return true;
    galley->packed = packed;
    galley->effects = find_effects(pool, result.tex_log, parts, preamble, run.labels);
    galley->stamp = stamp_make(pool, &run, &result, started);
    return true;
}
