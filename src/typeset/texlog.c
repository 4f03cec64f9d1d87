#include "typeset/texlog.h"

#include <stdlib.h>
#include <string.h>

#include "base/path.h"
#include "base/text.h"
#include "label/preamble.h"
#include "typeset/btex.h"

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

static const Typeset *longest_label_in(Typesets labels, const char *text) {
    const Typeset *found = NULL;
    size_t longest = 0;
    for (size_t i = 0; i < labels.count; i++) {
        const Typeset *label = labels.items + i;
        size_t length = strlen(label->tex);
        while (length && label->tex[length - 1] == ' ')
            length--;
        const char *start = label->tex + strspn(label->tex, " ");
        for (const char *at = text; length > longest && (at = strchr(at, *start)) && *at; at++)
            if (strncmp(at, start, length - (size_t)(start - label->tex)) == 0) {
                longest = length;
                found = label;
            }
    }
    return found;
}

/* The label that starts at this line of TeX's file. */
static Place blame_label(Pool *pool, TexRun *run, const char *opening) {
    const char *label = opening + strlen(BTEX_OPENING), *end = strstr(label, BTEX_CLOSING);
    run->culprit =
        longest_label_in(run->manuscript.labels,
                         pool_text(pool, label, end ? (size_t)(end - label) : strlen(label)));
    return run->culprit ? run->culprit->place : (Place){0};
}

/* Above the labels is the preamble. */
static Place blame_line(Pool *pool, TexRun *run, int line) {
    const char *end = source_line(&(Source){"", run->tex, strlen(run->tex)}, line + 1);
    const char *opening = NULL;
    for (const char *at = run->tex; (at = strstr(at, "\n" BTEX_OPENING)) && at + 1 < end;)
        opening = ++at;
    return opening ? blame_label(pool, run, opening) : run->manuscript.preamble.place;
}

static Place blame_page(Pool *pool, TexRun *run, size_t page) {
    const char *at = strstr(run->tex, "\n" BTEX_OPENING);
    for (; at && page; page--)
        at = strstr(at + 1, "\n" BTEX_OPENING);
    Place place = at ? blame_label(pool, run, at + 1) : (Place){0};
    return place.source ? place : run->manuscript.preamble.place;
}

size_t texlog_count_pages(const char *mpx, const char *end) {
    size_t count = 0;
    for (const char *at = mpx; (at = strstr(at, "\nmpxbreak")) && (!end || at < end); at++)
        count++;
    return count;
}

const char *texlog_missing_file(Pool *pool, const char *log) {
    const char *error = strstr(log, "\n! ");
    const char *message = error ? rest_of_line(pool, error + 1) : "";
    const char *name = strstr(message, "not found") || strstr(message, "can't find")
                           ? quoted_after(pool, message, "ile `")
                           : NULL;
    return name && !*path_ending(name) ? text_format(pool, "%s.tex", name) : name;
}

/* Beyond Latin letters and their accents, and apart from punctuation and signs. */
static bool is_other_script(long code) {
    return (code >= 0x370 && code < 0x1E00) || code >= 0x2E80;
}

/* A package goes on in further lines, which start with its name in brackets. */
static const char *whole_message(Pool *pool, const char *at) {
    Buffer message = {.pool = pool};
    buffer_put(&message, rest_of_line(pool, at));
    for (at += strcspn(at, "\n"); text_starts(at, "\n("); at += strcspn(at, "\n")) {
        at += 1 + strcspn(at + 1, ")\n");
        const char *more = text_starts(at, ")  ") ? rest_of_line(pool, at + 1) : "";
        if (!*more)
            break;
        buffer_printf(&message, " %s", more);
    }
    return buffer_text(&message);
}

/* LaTeX starts its .aux file at \begin{document}. Until then, a line number may be a package's. */
static bool is_in_preamble(const char *log, const char *error) {
    const char *begun = strstr(log, " = `odfmp-labels.aux'");
    return strstr(log, "format=latex ") && (!begun || begun > error);
}

/* In a block of lines that starts at `block`, the first that has these words; or else its start. */
static Place line_with(Place block, const char *words) {
    if (!block.source || !block.line || !*words)
        return block;
    const char *at = source_line(block.source, block.line), *found = strstr(at, words);
    size_t indent = strspn(at, " ");
    for (int line = block.line; found && indent && (strspn(at, " ") >= indent || *at == '\n');
         line++) {
        at += strcspn(at, "\n") + 1;
        if (found < at)
            return line == block.line ? block : (Place){block.source, line, 0};
    }
    return block;
}

bool texlog_explain_tex(Diag *diag, TexRun *run, const char *console) {
    Pool *pool = diag->pool;
    const char *error = strstr(run->log, "\n! ");
    if (!error) {
        diag_error(diag, (Place){0}, "cannot run TeX for the labels: %s",
                   *console ? rest_of_line(pool, console) : "it wrote no log");
        return diag_hint(diag, "%s", NEEDS_LATEX);
    }
    const char *context = strstr(error, "\nl."), *message = whole_message(pool, error + 3);
    const char *missing = texlog_missing_file(pool, run->log);
    char *after = NULL;
    int line = context ? (int)strtol(context + 3, &after, 10) : 1;
    const char *read = missing ? path_without_ending(pool, missing)
                       : after ? rest_of_line(pool, after)
                               : "";
    Place place = is_in_preamble(run->log, error)
                      ? line_with(run->manuscript.preamble.place, read + strspn(read, "."))
                      : blame_line(pool, run, line);
    const char *beyond = preamble_advice(message);
    diag_error(diag, place, beyond ? "%s" : "TeX: %s", message);
    if (beyond)
        return diag_hint(diag, "%s", beyond);
    if (missing)
        return diag_hint(diag,
                         "install the TeX package with %s; `tlmgr search --global --file %s` or "
                         "`apt-file search %s` names it",
                         missing, missing, missing);
    if (strstr(message, "Two \\documentclass"))
        return diag_hint(diag, "odfmp supplies the class; preamble: is what would follow it");
    if (after && strstr(rest_of_line(pool, after), "\\documentclass"))
        return diag_hint(diag, "%s", NEEDS_LATEX);
    if (strstr(message, "Undefined color") && !strstr(message, "xcolor"))
        return diag_hint(
            diag, "for more colours and for mixtures, add \\usepackage{xcolor} to preamble:");
    if (strstr(message, "(U+04") || strstr(message, "Command \\cyr") ||
        strstr(message, "Command \\CYR"))
        return diag_hint(
            diag,
            "for Cyrillic, add \\usepackage[T2A]{fontenc} to preamble:, after any other fontenc "
            "(install TeX's cyrillic and cm-super)");
    const char *code = strstr(message, "(U+");
    if (code && is_other_script(strtol(code + 3, NULL, 16)))
        return diag_hint(
            diag, "the Latin fonts lack this glyph; load a package for its script in preamble:, or "
                  "use -f tex in a document that can set it");
    if (strstr(message, "Unicode character") || strstr(message, "Missing character") ||
        strstr(message, "unavailable in encoding"))
        return diag_hint(
            diag,
            "the default fonts lack this glyph; load a font or package that has it in preamble:, "
            "such as \\usepackage[T1]{fontenc}\\usepackage{lmodern} (install lmodern)");
    if (after)
        diag_hint(diag, "TeX stopped after: %s", rest_of_line(pool, after));
    return text_starts(message, "Undefined control") &&
           diag_hint(diag,
                     "define it, or load its package, in preamble:; -f tex uses the document's");
}

/* dvitomp has written the pages before the one at which it stops. */
bool texlog_explain_dvi(Diag *diag, TexRun *run, const char *console) {
    static const char metrics[] = "Cannot find TFM ";
    const char *font = strstr(console, metrics);
    Place place = blame_page(diag->pool, run, texlog_count_pages(run->mpx, NULL));
    if (!font)
        return diag_error(diag, place, "mpost cannot read what TeX has set: %s",
                          rest_of_line(diag->pool, console));
    font += strlen(metrics);
    diag_error(diag, place, "mpost has no metrics for the font %.*s", (int)strcspn(font, " \n"),
               font);
    return diag_hint(diag, "it cannot use a font that pdfTeX makes as it runs, as for microtype's "
                           "\\textls; -f tex can");
}

bool texlog_explain_mpost(Diag *diag, const char *console) {
    const char *error = strstr(console, "\n! ");
    diag_error(diag, (Place){0}, "mpost failed: %s",
               rest_of_line(diag->pool, error ? error + 3 : console));
    if (strstr(console, "mpost.mp") && !strstr(console, "figure.mp"))
        return diag_hint(
            diag, "install MetaPost's macros: texlive-metapost (Debian) or metapost (tlmgr)");
    const char *context = error ? strstr(error, "\nl.") : NULL;
    return context && diag_hint(diag, "in the file that -f mp writes, at %s",
                                rest_of_line(diag->pool, context + 1));
}

bool texlog_check_picture(Diag *diag, TexRun *run, const char *console) {
    if (strstr(console, " output files written")) {
        diag_warning(diag, (Place){0}, "the template draws several figures, and only one is kept");
        diag_hint(diag, "to get them all, write -f mp and run mpost on that");
    }
    const char *font = quoted_after(diag->pool, console, "fontmap entry for `");
    if (!font)
        return true;
    const char *use = run->mpx ? strstr(run->mpx, text_format(diag->pool, "=\"%s\";", font)) : NULL;
    diag_error(diag,
               use ? blame_page(diag->pool, run, texlog_count_pages(run->mpx, use))
                   : run->manuscript.preamble.place,
               "mpost has no outlines for the font %s, so glyphs of a label would be missing",
               font);
    return diag_hint(
        diag, "install cm-super, or install lmodern and add preamble: \\usepackage{lmodern}");
}
