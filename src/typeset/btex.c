#include "typeset/btex.h"

#include <string.h>

#include "base/text.h"

/* dvitomp takes a label's box from a last rule that is 1sp wide. The last line is for
 * label/preamble.h: here an error of TeX's can be traced to its label. */
static const char PAGES[] =
    "\\gdef\\mpxshipout{\\shipout\\hbox\\bgroup\\setbox0\\hbox\\bgroup}\n"
    "\\gdef\\stopmpxshipout{\\egroup\\setbox0\\hbox{\\copy0\\vrule width1sp\n"
    "  \\ifdim\\ht0>-\\dp0 height\\ht0 depth\\dp0 \\else height1sp depth0pt\\fi}%\n"
    "  \\ht0=0pt\\dp0=0pt\\box0\\egroup}\n"
    "\\let\\odfmpCannot\\odfmpStop\n";

/* To MetaPost, a word is a run of letters and underscores. Anything else counts as one byte here.
 */
static size_t word_length(const char *at) {
    size_t length = 0;
    while (char_is_letter(at[length]) || at[length] == '_')
        length++;
    return length ? length : 1;
}

static const char *block_end(const char *at) {
    while (*at && !text_among(at, word_length(at), "etex"))
        at += word_length(at);
    return *at ? at : NULL;
}

const char *btex_extract(Pool *pool, const char *source) {
    Buffer tex = {.pool = pool};
    size_t labels = 0;
    for (const char *at = source; *at;) {
        size_t length = word_length(at);
        bool label = text_among(at, length, "btex");
        if (*at == '%') {
            at += strcspn(at, "\n");
        } else if (*at == '"') {
            at += 1 + strcspn(at + 1, "\"\n");
            at += *at != '\0';
        } else if (label || text_among(at, length, "verbatimtex")) {
            const char *end = block_end(at + length);
            if (!end)
                return NULL;
            const char *text = text_trim(pool, at + length, (size_t)(end - at) - length);
            if (label)
                buffer_printf(&tex, "%s%s\n%s%%\n%s\n", labels++ ? "" : PAGES, BTEX_OPENING, text,
                              BTEX_CLOSING);
            else
                buffer_printf(&tex, "%s\n", text);
            at = end + strlen("etex");
        } else {
            at += length;
        }
    }
    buffer_put(&tex, "\\end{document}\n"); /* plain TeX stops at \end */
    return labels ? tex.bytes : NULL;
}
