#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "harness.h"
#include "label/latex.h"
#include "label/measure.h"

/* Reads the result as MetaPost's scanner and TeX would. */
static bool is_contained(const char *tex) {
    for (const char *at = tex; (at = strstr(at, "etex")); at++)
        if ((at == tex || !char_is_letter(at[-1])) && !char_is_letter(at[4]))
            return false;
    int depth = 0;
    for (const char *at = tex; *at && depth >= 0; at++) {
        if (char_in(*at, "%\n") || (*at == '\\' && !at[1]) || text_starts(at, "^^"))
            return false;
        depth += (*at == '{') - (*at == '}');
        at += *at == '\\';
    }
    return depth == 0;
}

bool fuzz_source(Diag *diag, const Source *source) {
    for (int verbatim = 1; verbatim >= 0; verbatim--) {
        Label label = {.text = source->text, .place = {source, 1, 1}, .verbatim = verbatim};
        const char *tex = latex_label(diag, label);
        LabelSize size = measure_label((Ruler){0}, label);
        if (!isfinite(size.width + size.height + size.depth) || (tex && !is_contained(tex)))
            abort();
        if (!tex)
            return false;
    }
    return true;
}
