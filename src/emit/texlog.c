#include "emit/texlog.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static const char NEEDS_LATEX[] =
    "labels need LaTeX: install texlive-latex-base (Debian) or latex-bin (tlmgr)";

static const char *rest_of_line(Pool *pool, const char *at) {
    return text_trim(pool, at, strcspn(at, "\n"));
}

/* The name after `before`, as in "File `x.sty' not found". NULL if there is none. */
static const char *quoted_after(Pool *pool, const char *text, const char *before) {
    const char *name = strstr(text, before);
    return name ? pool_text(pool, name + strlen(before), strcspn(name + strlen(before), "'\n"))
                : NULL;
}

static Place longest_label_in(const MpostRun *run, const char *text, Place otherwise) {
    size_t longest = 0;
    for (size_t i = 0; i < run->labels.count; i++) {
        const Typeset *label = run->labels.items + i;
        size_t length = strlen(label->tex);
        while (length && label->tex[length - 1] == ' ')
            length--;
        const char *start = label->tex + strspn(label->tex, " ");
        for (const char *at = text; length > longest && (at = strchr(at, *start)) && *at; at++)
            if (strncmp(at, start, length - (size_t)(start - label->tex)) == 0) {
                longest = length;
                otherwise = label->place;
            }
    }
    return otherwise;
}

/* In mpxerr.tex each label follows a line that starts with \mpxshipout; above them is the preamble.
 */
static Place blame(Pool *pool, const MpostRun *run, const char *tex_source, int line) {
    const char *end = source_line(&(Source){"", tex_source, strlen(tex_source)}, line + 1),
               *label = NULL;
    for (const char *at = tex_source; (at = strstr(at, "\n\\mpxshipout%")) && at < end; at++)
        label = at + 1 + strcspn(at + 1, "\n");
    if (!label)
        return run->preamble;
    const char *stop = strstr(label, "\n\\stopmpxshipout");
    return longest_label_in(
        run, pool_text(pool, label, stop ? (size_t)(stop - label) : strlen(label)), (Place){0});
}

static bool explain_tex(Diag *diag, const MpostRun *run, const Logs *logs, const char *error) {
    Pool *pool = diag->pool;
    const char *context = strstr(error, "\nl."), *message = rest_of_line(pool, error + 3);
    const char *missing =
        strstr(message, "not found") ? quoted_after(pool, message, "File `") : NULL;
    char *after = NULL;
    int line = context ? (int)strtol(context + 3, &after, 10) : 1;
    diag_error(diag, blame(pool, run, logs->tex_source, line), "TeX: %s", message);
    if (missing)
        return diag_hint(diag,
                         "install the TeX package with %s; `tlmgr search --global --file %s` or "
                         "`apt-file search %s` names it",
                         missing, missing, missing);
    if (after && strstr(rest_of_line(pool, after), "\\documentclass"))
        return diag_hint(diag, "%s", NEEDS_LATEX);
    if (strstr(message, "Unicode character") || strstr(message, "Missing character") ||
        strstr(message, "unavailable in encoding"))
        return diag_hint(
            diag,
            "the default fonts lack this glyph; load a font or package that has it in preamble:, "
            "such as \\usepackage[T1]{fontenc}\\usepackage{lmodern} (install lmodern)");
    return after && diag_hint(diag, "TeX stopped after: %s", rest_of_line(pool, after));
}

bool texlog_explain(Diag *diag, const MpostRun *run, const Logs *logs) {
    const char *error = strstr(logs->tex_log, "\n! ");
    if (error)
        return explain_tex(diag, run, logs, error);
    if (strstr(logs->console, "mpx file") || strstr(logs->console, "Command failed")) {
        diag_error(diag, (Place){0}, "mpost could not run TeX for the labels: %s",
                   rest_of_line(diag->pool, *logs->scanner ? logs->scanner
                                            : strstr(logs->console, "mpx file")
                                                ? "no log was written"
                                                : logs->console));
        return diag_hint(diag, "%s", NEEDS_LATEX);
    }
    error = strstr(logs->console, "\n! ");
    diag_error(diag, (Place){0}, "mpost failed: %s",
               rest_of_line(diag->pool, error ? error + 3 : logs->console));
    if (strstr(logs->console, "mpost.mp") && !strstr(logs->console, "figure.mp"))
        return diag_hint(
            diag, "install MetaPost's macros: texlive-metapost (Debian) or metapost (tlmgr)");
    const char *context = error ? strstr(error, "\nl.") : NULL;
    return context && diag_hint(diag, "in the file that -f mp writes, at %s",
                                rest_of_line(diag->pool, context + 1));
}

bool texlog_check_fonts(Diag *diag, const MpostRun *run, const char *console) {
    const char *font = quoted_after(diag->pool, console, "fontmap entry for `");
    if (!font)
        return true;
    diag_error(diag, run->preamble,
               "mpost has no outlines for the font %s, so glyphs of a label would be missing",
               font);
    return diag_hint(
        diag, "install cm-super, or install lmodern and add preamble: \\usepackage{lmodern}");
}
