/* All labels are drawn on top of each other at the origin of one figure, so that no label's
 * coordinates depend on another's. After each comes the diagonal of its box, which its round caps
 * tell from TeX's rules. */
#include "typeset/galley.h"

#include <string.h>

#include "base/text.h"
#include "label/preamble.h"
#include "label/tokens.h"
#include "picture/reader.h"
#include "typeset/btex.h"
#include "typeset/setting.h"

#define SECOND_TIME "odfmp sets the labels again"

/* A blank label comes first, and takes what packages put on the first page. */
static const char OPENING[] =
    "picture blank; blank := btex etex;\n"
    "beginfig(1);\n"
    "def set(expr p) = addto currentpicture also p;\n"
    "  addto currentpicture doublepath llcorner p -- urcorner p withpen pencircle enddef;\n";

/* With these bounds no version of mpost moves the figure. */
static const char CLOSING[] = "setbounds currentpicture to unitsquare shifted down;\n"
                              "endfig; end.\n";

/* The commands of TeX and LaTeX that reach beyond their group, read a file or a clock, or can spell
 * any other command. */
static const char FAR_REACHING[] =
    "global gdef xdef globaldefs aftergroup special shipout fontdimen hyphenchar skewchar font box "
    "unhbox unvbox vsplit input include InputIfFileExists IfFileExists openin openout read "
    "readline csname UseName ExpandArgs scantokens catcode makeatletter ExplSyntaxOn setcounter "
    "addtocounter stepcounter refstepcounter newcounter newlength newsavebox newcount newdimen "
    "newskip newbox newfont newtheorem footnote footnotemark caption section subsection "
    "DeclareFixedFont DeclareMathSizes AddToHook AddToHookNext pagecolor "
    "definecolorseries resetcolorseries today year month day time pdfuniformdeviate "
    "pdfnormaldeviate pdfsetrandomseed pdfelapsedtime pdfcreationdate pdffilesize pdffilemoddate "
    "pdfmdfivesum";

bool galley_is_self_contained(const char *tex) {
    /* Only in a paragraph can an environment, such as equation, step a counter. */
    bool may_count = latex_uses(tex, "begin") &&
                     (latex_uses(tex, "parbox vbox vtop") || strstr(tex, "minipage"));
    return !may_count && !latex_uses(tex, FAR_REACHING);
}

bool galley_can_share(Manuscript manuscript) {
    bool can = !manuscript.preamble.text;
    for (size_t i = 0; i < manuscript.labels.count && can; i++)
        can = galley_is_self_contained(manuscript.labels.items[i].tex);
    return can;
}

const char *galley_source(Pool *pool, Manuscript manuscript) {
    Buffer all = {.pool = pool}, calls = all;
    for (size_t i = 0; i < manuscript.labels.count; i++) {
        const char *tex = manuscript.labels.items[i].tex;
        buffer_printf(&all, "%s\n", tex);
        /* Without a group, \color would be undone only after its page, and so never. */
        buffer_printf(&calls, "set(btex {%s} etex);\n", text_trim(pool, tex, strlen(tex)));
    }
    bool once = galley_can_share(manuscript);
    return text_format(pool,
                       "nonstopmode; warningcheck := 0;\n"
                       "verbatimtex\n%%&latex\n%s\n\\begin{document}\netex\n%s%s%s%s%s",
                       preamble_make(pool, manuscript.preamble.text, buffer_text(&all)), OPENING,
                       buffer_text(&calls),
                       once ? "" : "verbatimtex \\wlog{" SECOND_TIME "} etex\n",
                       once ? "" : buffer_text(&calls), CLOSING);
}

typedef ARRAY(Setting) Settings;

static Settings cut_apart(Pool *pool, const Picture *all) {
    Settings settings = {0};
    Setting setting = {0};
    for (size_t i = 0; i < all->strokes.count; i++) {
        const Stroke *stroke = all->strokes.items + i;
        if (!stroke->paths.count || !stroke->pen.cap) {
            picture_take(pool, &setting.picture, all, *stroke, matrix_shift((Point){0, 0}));
            continue;
        }
        Points ends = stroke->paths.items->points;
        setting.box =
            (Box){{ends.items->x, -ends.items->y}, {ARRAY_LAST(ends).x, -ARRAY_LAST(ends).y}};
        ARRAY_PUSH(pool, settings, setting);
        setting = (Setting){0};
    }
    return settings;
}

static bool are_equal(Pool *pool, const Setting *first, const Setting *second, size_t count) {
    Buffer a = {.pool = pool}, b = a;
    settings_pack(first, count, &a);
    settings_pack(second, count, &b);
    return a.length == b.length && memcmp(a.bytes, b.bytes, a.length) == 0;
}

static bool failed_the_second_time(const TexRun *run) {
    const char *again = run->log ? strstr(run->log, "\n" SECOND_TIME) : NULL;
    return again && strstr(run->log, "\n! ") > again;
}

LabelsOutcome galley_set(Workspace *workspace, TexRun *run, Setting *settings) {
    Diag *diag = workspace->diag;
    size_t count = run->manuscript.labels.count;
    size_t total = galley_can_share(run->manuscript) ? count : 2 * count;
    const char *source = galley_source(diag->pool, run->manuscript);
    DiagMark before = diag_mark(diag);
    run->tex = btex_extract(diag->pool, source);
    if (!mpost_set_labels(workspace, run)) {
        if (!failed_the_second_time(run))
            return LABELS_FAILED;
        diag_rewind(diag, before);
        return LABELS_DEPENDENT;
    }
    if (texlog_count_pages(run->mpx, NULL) != total + 1) /* a label has shipped out a page */
        return LABELS_DEPENDENT;
    Buffer svg;
    Picture all;
    if (!mpost_draw(workspace, run, source, "svg", &svg))
        return LABELS_FAILED;
    Settings cut =
        picture_read(diag->pool, svg.bytes, &all) ? cut_apart(diag->pool, &all) : (Settings){0};
    if (!cut.items || cut.count != total ||
        (total > count && !are_equal(diag->pool, cut.items, cut.items + count, count)))
        return LABELS_DEPENDENT;
    memcpy(settings, cut.items, count * sizeof *settings);
    return LABELS_SET;
}
