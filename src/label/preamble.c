#include "label/preamble.h"

#include <string.h>

#include "base/text.h"

static const char SIGNS[] =
    "% mpost may have no outlines for Computer Modern's companion fonts, so their signs are made "
    "of others.\n"
    "\\def\\makeshift#1#2{\\expandafter\\let\\csname "
    "real\\string#1\\expandafter\\endcsname\\csname?\\string#1\\endcsname\n"
    "  \\DeclareTextCommandDefault#1{\\companion{\\csname real\\string#1\\endcsname}{#2}}}\n"
    "\\makeatletter\n"
    "\\protected\\def\\companion{\\@expandtwoargs\\in@{\\f@encoding\\f@family,}{OT1cmr,OT1cmss,"
    "OT1cmtt,}\\ifmmode\\in@true\\fi\n"
    "  \\ifin@\\expandafter\\@secondoftwo\\else\\expandafter\\companion@\\fi}\n"
    "\\def\\companion@{\\IfFileExists{ts1\\f@family.fd}\\@firstoftwo\\@secondoftwo}\n"
    "\\makeshift\\textmu{\\ifmmode\\mu\\else{\\font\\euler=eur\\if "
    "b\\expandafter\\@car\\f@series\\@nil b\\else m\\fi10 at\\f@size pt\\euler\\char22}\\fi}\n"
    "\\makeatother\n"
    "\\def\\overlaid#1#2{\\leavevmode\\hbox{\\ooalign{\\hfil#1\\hfil\\crcr\\hfil#2\\hfil\\crcr}}}\n"
    "\\makeshift\\textdegree{\\ensuremath{^\\circ}}\\makeshift\\textcelsius{\\ensuremath{^\\circ}C}"
    "\\makeshift\\textohm{\\ensuremath\\Omega}\n"
    "\\makeshift\\textpm{\\ensuremath\\pm}\\makeshift\\texttimes{\\ensuremath\\times}"
    "\\makeshift\\textminus{\\ensuremath-}\n"
    "\\makeshift\\textdollar{{\\ifdim\\fontdimen1\\font>0pt\\slshape\\fi\\char36}}\n"
    "\\makeshift\\texteuro{\\overlaid{C}{\\kern-.1em\\raise.09em\\hbox{=}}}"
    "\\makeshift\\texttrademark{\\textsuperscript{TM}}\n"
    "\\makeshift\\textcopyright{\\overlaid{$\\bigcirc$}{c}}\\makeshift\\textregistered{\\overlaid{$"
    "\\bigcirc$}{\\scshape r}}\n";

/* Of the colours that xcolor can write, mpost understands only some. The check of a converted
 * colour gets a group, or it would spoil a length that soul's lines still need. */
static const char ONLY_RGB[] =
    "\n\\makeatletter\\ifdefined\\selectcolormodel\\selectcolormodel{rgb}\\let\\odfmp@arg\\c@lor@"
    "arg\n"
    "  \\def\\c@lor@arg#1{\\begingroup\\odfmp@arg{#1}\\endgroup}\\fi\\makeatother";

/* The quicker package knows eight colours, and has them as xcolor does. */
static bool needs_xcolor(const char *labels) {
    for (const char *at = labels; (at = strstr(at, "color"));) {
        at += strlen("color");
        if (*at != '{' || !text_among(at + 1, strcspn(at + 1, "}"),
                                      "black white red green blue cyan magenta yellow"))
            return true;
    }
    return false;
}

const char *preamble_make(Pool *pool, const char *own, const char *labels) {
    bool commands = false, unicode = false;
    for (const char *at = labels; *at; at++) {
        commands = commands || (*at == '\\' && char_is_letter(at[1]));
        unicode = unicode || (unsigned char)*at >= 0x80;
    }
    Buffer out = {.pool = pool};
    buffer_put(&out, "\\documentclass{article}\n");
    if (commands || own)
        buffer_put(&out, "\\usepackage{amsmath}\n");
    if (commands && !(own && strstr(own, "math")))
        buffer_put(&out, "\\usepackage{amssymb}\n");
    /* xcolor would clash with the options that a file of the user's gives it. */
    bool colors = strstr(labels, "color");
    if (!own && needs_xcolor(labels))
        buffer_put(&out, "\\IfFileExists{xcolor.sty}{\\usepackage{xcolor}}{\\usepackage{color}}\n");
    else if (colors && !(own && strstr(own, "color")))
        buffer_put(&out, "\\usepackage{color}\n");
    if (commands || unicode || own)
        buffer_put(&out, SIGNS);
    buffer_printf(&out, "\\tracinglostchars=3%s%s%s", own ? "\n" : "", own ? own : "",
                  colors || own ? ONLY_RGB : "");
    return buffer_text(&out);
}

bool latex_uses(const char *tex, const char *commands) {
    for (const char *at = tex; (at = strchr(at, '\\')) && *++at;) {
        size_t length = 0;
        while (char_is_letter(at[length]))
            length++;
        if (length && text_among(at, length, commands))
            return true;
        at += length ? length : 1;
    }
    return false;
}
