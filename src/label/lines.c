#include "label/lines.h"

#include "base/text.h"

static int holder_of(const Nest *nests, int depth) {
    while (nests[depth].scope == SCOPE_STYLE)
        depth--;
    return depth;
}

bool lines_can_break(const Nest *nests, int depth) {
    return nests[holder_of(nests, depth)].scope == SCOPE_BOX;
}

void lines_break(Nest *nests, int depth, const char *between, Buffer *out) {
    int holder = holder_of(nests, depth);
    while (holder < depth && text_ends(out->bytes, " ") && !text_ends(out->bytes, "\\ "))
        buffer_cut(out, out->length - 1);
    for (int i = depth; i > holder; i--)
        buffer_char(out, nests[i].closer);
    buffer_printf(out, "\\unskip\\cr %s", between);
    for (int i = holder; i <= depth; i++)
        buffer_put(out, nests[i].opening);
    nests[holder].stacked = true;
}

void lines_close(const Nest *nest, Label label, Buffer *out) {
    /* Without the braces, a \color would be undone after the end of its row. */
    static const char *const rows[] = {"\\hfil{#}\\hfil", "{#}\\hfil", "\\hfil{#}",
                                       "\\hfil{#}\\hfil"};
    if (!nest->stacked)
        return;
    const char *lines = pool_text(out->pool, out->bytes + nest->start, out->length - nest->start);
    buffer_cut(out, nest->start);
    buffer_printf(out, "%s{\\halign{%s\\cr %s\\cr}}",
                  label.flush == FLUSH_HANGING ? "\\vtop" : "\\vbox", rows[label.flush], lines);
}
