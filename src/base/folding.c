#include "base/folding.h"

#include <string.h>

#include "base/text.h"

/* Whether the comment is the source's from `at` on, joined with a later line that is no comment. */
static bool is_joined_to_code(const char *at, const char *comment, const char *sign) {
    for (const char *end = comment + strcspn(comment, "\n"); comment < end;) {
        const char *next = at + strspn(at, " \t\r");
        if (*next == '\n' && *comment == ' ') {
            at = next + 1 + strspn(next + 1, " \t");
            if (*at != *++comment)
                return false;
            if (!text_starts(at, sign))
                return true;
        }
        if (*at++ != *comment++)
            return false;
    }
    return false;
}

Place folding_swallowing(Snippet code, const char *comment, const char *sign) {
    const Source *source = code.place.source;
    int line = 1;
    for (const char *at = source && source->text != code.text ? source->text : ""; *at;
         line += *at++ == '\n')
        if (line >= code.place.line && *at == *sign && is_joined_to_code(at, comment, sign))
            return (Place){source, line, 0};
    return (Place){0};
}
