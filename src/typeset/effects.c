#include "typeset/effects.h"

#include <string.h>

#include "base/text.h"
#include "label/preamble.h"

#define REGISTERS "odfmp scratch "

/* The log knows a register by its number. These are scratch, or follow the fonts of math. */
const char EFFECTS_SETUP[] =
    "{\\def\\m#1{\\expandafter\\meaning\\csname#1\\endcsname\\space}%\n"
    "\\def\\b#1{\\ifcsname#1\\endcsname\\string\\box\\number\\csname#1\\endcsname\\space\\fi}%\n"
    "\\wlog{" REGISTERS "\\m{big@size}\\m{ex@}\\m{c@mv@normal}\\m{c@mv@bold}\\m{UL@height}%\n"
    "\\m{calc@Askip}\\m{calc@Bskip}\\m{calc@Acount}\\m{calc@Bcount}\\m{Hy@SavedSpaceFactor}%\n"
    "\\b{Mathstrutbox@}\\b{@arstrutbox}\\b{rootbox}\\b{strutbox@}}}\n";

const char EFFECTS_WATCH[] = "\\tracingassigns1\n";

/* What LaTeX and common packages set afresh before each use, or only remember to save time. */
static const char SCRATCH[] =
    "font@name tf@size sf@size ssf@size glb@currsize @gtempa @gtempb accent@spacefactor "
    "@refundefined thedots@ meaning@ meaning@@ bm@command bm@first UL@spfactor Hy@gtemp KVS@Global "
    "@preamble mv@normal mv@bold __seq_item:n ifpgfmathunitsdeclared pgfmathfloat@glob@TMP";
static const char *const SCRATCH_STARTS[] = {
    "OT1\\", "T1\\",      "macc@",    "textfont",        "scriptfont", "scriptscriptfont",
    "S@",    "g__regex_", "__regex_", "g__tl_analysis_", "g__mhchem_"};
static const char ALPHABETS[] =
    "mathrm mathbf mathit mathsf mathtt mathcal mathbb mathfrak mathscr";

typedef struct {
    const char *name, *before, *after;
} Change;

static const char *past_group(const char *at) {
    for (int depth = 0; *at && (depth || *at == '{'); at += *at == '\\' && at[1] ? 2 : 1)
        depth += (*at == '{') - (*at == '}');
    return at;
}

/* mhchem has no effects, and would fill megabytes of log with each formula. */
bool effects_possible(const char *preamble, const char *tex) {
    if (!preamble)
        return latex_uses(tex, "input csname");
    for (const char *at = tex; (at = strchr(at, '\\')) && at[1];) {
        if (text_starts(at, "\\ce{"))
            at = past_group(at + strlen("\\ce"));
        else if (char_is_letter(at[1]))
            return true;
        else
            at += 2;
    }
    return false;
}

static bool has_unlogged(const char *tex) {
    static const char test[] = "\\ifdim";
    for (const char *at = tex; (at = strstr(at, "\\fontdimen")); at++)
        if ((size_t)(at - tex) < strlen(test) || !text_starts(at - strlen(test), test))
            return true;
    return latex_uses(tex, "special box unhbox unvbox vsplit read readline hyphenchar skewchar");
}

bool effects_unlogged(const char *preamble, const char *tex) {
    return has_unlogged(tex) ||
           (preamble && has_unlogged(preamble) && effects_possible(preamble, tex));
}

static bool is_scratch(const char *name, const char *registers) {
    /* While LaTeX loads a font, the log has no backslashes. */
    if (*name != '\\')
        return true;
    size_t length = strcspn(name + 1, " "), slashes = 0;
    for (const char *at = name; *at; at++)
        slashes += *at == '/';
    for (size_t i = 0; i < COUNT_OF(SCRATCH_STARTS); i++)
        if (text_starts(name + 1, SCRATCH_STARTS[i]))
            return true;
    return slashes == 4 || /* a font */
           (text_starts(name, "\\__") && strstr(name, "_map_")) ||
           text_among(name + 1, length, SCRATCH) || text_among(name + 1, length, ALPHABETS) ||
           text_among(name + 1, length, "box1 dimen1 skip1") ||
           text_among(name, length + 1, registers);
}

static const char *line_from(Pool *pool, const char *at) {
    return pool_text(pool, at, strcspn(at, "\n"));
}

/* An assignment is two lines: {globally changing NAME=OLD} and {into NAME=NEW}. */
bool effects_logged(Pool *pool, const char *log, const char *part) {
    static const char changing[] = "{globally changing ", into[] = "\n{into ";
    const char *listed = strstr(log, "\n" REGISTERS);
    const char *registers = listed ? line_from(pool, listed + 1) : "";
    ARRAY(Change) changes = {0};
    for (const char *at = part; (at = strstr(at, changing));) {
        at += strlen(changing);
        size_t length = strcspn(at, "=\n"), i = 0;
        const char *name = pool_text(pool, at, length), *next = strstr(at, into);
        if (is_scratch(name, registers))
            continue;
        while (i < changes.count && strcmp(changes.items[i].name, name) != 0)
            i++;
        if (i == changes.count)
            ARRAY_PUSH(pool, changes, (Change){name, line_from(pool, at), ""});
        changes.items[i].after = next ? line_from(pool, next + strlen(into)) : "";
    }
    /* The log cuts a long value short, and shows only the size of a box. */
    for (size_t i = 0; i < changes.count; i++) {
        const Change *change = changes.items + i;
        if (strcmp(change->before, change->after) != 0 || strstr(change->after, "\\ETC.") ||
            text_starts(change->name, "\\box"))
            return true;
    }
    return false;
}
