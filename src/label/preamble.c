#include "label/preamble.h"

#include <string.h>

#include "base/text.h"
#include "label/tokens.h"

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

/* What graphicx, pgf, pict2e and PSTricks write for dvips would be ignored, and a reference drawn
 * as a question mark. Links and headers do no harm. */
static const char GUARDS[] =
    "\n\\makeatletter\\def\\odfmpStop#1{\\errmessage{\\ifcase#1\\or mpost cannot draw a label with "
    "\\string\\scalebox, \\string\\rotatebox,\n"
    "  an image or TikZ, since it ignores PostScript\\or this label refers to what is undefined "
    "outside its document\\fi}}\n"
    "\\let\\odfmpCannot\\odfmpStop\\let\\odfmp@special\\special\n"
    "\\def\\odfmp@has#1{\\expanded{\\noexpand\\in@{\\detokenize{#1}}{\\odfmp@text}}"
    "\\ifin@\\expandafter\\@firstofone\\else\\expandafter\\@gobble\\fi}\n"
    "\\def\\odfmp@cannot#1#2{\\@tfor\\odfmp@words:=#2\\do{\\expandafter\\odfmp@has\\expandafter"
    "{\\odfmp@words}{\\odfmpCannot#1}}}\n"
    "\\long\\def\\odfmp@check#1{\\begingroup\\edef\\odfmp@text{\\detokenize\\expandafter"
    "{\\expanded{^#1}}}\\odfmp@has{^ps:SDict}{\\def\\odfmp@text{}}%\n"
    "  \\odfmp@cannot1{{^\"}{^PSfile}{^ps::[begin]}}\\odfmp@has{^ps:}{\\odfmp@cannot1{{ rotate}{ "
    "scale}"
    "{tx@}}}\\endgroup\\odfmp@special{#1}}\n"
    "\\AtBeginDocument{\\protected\\def\\special#1#{\\odfmp@check}\\protected\\def\\GenericWarning#"
    "1#2"
    "{{\\edef\\odfmp@text{\\detokenize{#2}}%\n"
    "  \\odfmp@cannot2{{Reference `}{Citation }{Hyper reference `}{Acronym `}}}}}\\makeatother";

/* Packages of math fonts define the same signs as amssymb, and some refuse to follow it. */
static bool loads_math_fonts(const char *own) {
    for (const char *at = own; at && (at = strstr(at, "math")); at++) {
        const char *start = at;
        while (start > own && char_is_letter(start[-1]))
            start--;
        bool command = start > own && start[-1] == '\\';
        if (!command && !text_starts(start, "amsmath") && !text_starts(start, "mathtools"))
            return true;
    }
    return false;
}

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
    bool symbols = commands || (own && latex_uses(own, "mathbb mathfrak"));
    if (symbols && !loads_math_fonts(own))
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
    if (symbols && loads_math_fonts(own))
        buffer_put(
            &out,
            "\n\\ifdefined\\leqslant\\else\\ifdefined\\Bbbk\\else\\usepackage{amssymb}\\fi\\fi");
    if (own || latex_uses(labels, "special ref eqref pageref cite input csname"))
        buffer_put(&out, GUARDS);
    return buffer_text(&out);
}

const char *preamble_advice(const char *message) {
    if (text_starts(message, "mpost cannot draw"))
        return "-f tex can; for a size, use font_size, \\large or \\small";
    if (text_starts(message, "this label refers"))
        return "-f tex takes it from the document; or add "
               "\\usepackage{xr-hyper,hyperref}\\externaldocument{paper} to preamble:";
    return NULL;
}
