#include "spec/syntax.h"

#include <string.h>

#include "base/text.h"

static const char *line_at(Pool *pool, Place place) {
    const char *start = source_line(place.source, place.line);
    return pool_text(pool, start, strcspn(start, "\n"));
}

/* What follows the dashes and the first key of a line. */
static const char *value_of(const char *line) {
    const char *colon = strstr(line, ": "), *start = line + strspn(line, " ");
    if (text_starts(start, "- "))
        start += 2;
    if (colon && !char_in(*start, "[{|"))
        start = colon + 2;
    return start + strspn(start, " ");
}

static const char *cause_in(const char *line) {
    const char *value = value_of(line), *question = strchr(value, '?');
    if (memchr(line, '\t', strspn(line, " \t-")))
        return "YAML does not allow tabs for indentation; use spaces";
    if (*value == '|' && strchr(value + 1, '|'))
        return "write abs(x) for |x|; a label that starts with | needs single quotes";
    if (question && question[strcspn(question, ":,{}")] == ':')
        return "Lua writes a ? b : c as: a and b or c";
    const char *hash = char_in(*value, "[{") ? strstr(value, " #") : NULL;
    if (hash && hash[-1] == ':' && strspn(hash + 2, "0123456789abcdefABCDEF") >= 3)
        return "# starts a comment; put a colour in quotes, as \"#ff0000\"";
    if (hash)
        return "# starts a comment; put a text that holds one in single quotes";
    if (char_in(*value, "[{") && strchr(value, '$'))
        return "inside [ ] or { }, a label with brackets, braces or commas needs single quotes";
    if (text_starts(value, "- ") || strstr(value, "[- ") || strstr(value, ", - "))
        return "a minus sign followed by a space starts a list; leave out the space";
    if (char_in(*value, "%@`*>|"))
        return "YAML reserves the first character of this value; put the value in single quotes";
    if (!char_in(*value, "[{'\"") && (strstr(value, ": ") || text_ends(value, ":")))
        return "a value that holds \": \" needs single quotes";
    if (*value == '\'' && strchr(value + 1, '\'') != strrchr(value, '\''))
        return "inside single quotes, write an apostrophe twice";
    if (char_in(*value, "[{") && strpbrk(value, "]}"))
        return "text that starts with or holds [ ] or { } needs single quotes here";
    const char *colon = strchr(line, ':');
    if (colon && colon[1] && colon[1] != ' ' && !strstr(line, ": "))
        return "put a space after the colon";
    return NULL;
}

void syntax_explain(Diag *diag, Place place, Place context, const char *problem) {
    const char *cause = cause_in(line_at(diag->pool, place));
    bool open = strstr(problem, "expected ','") || strstr(problem, "end of stream");
    if (strstr(problem, "escape") || strstr(problem, "hexdecimal"))
        cause = "in double quotes a backslash is YAML's own; put TeX or a path in single quotes";
    if (strstr(problem, "unexpected ':'"))
        cause = "put a space after the colon, or the text in single quotes";
    if (context.line && context.line < place.line && (open || strstr(problem, "expected ':'"))) {
        place = context;
        cause = cause_in(line_at(diag->pool, context));
        if (open && (!cause || !strpbrk(line_at(diag->pool, context), "#$")))
            cause = "the bracket or quote that opens here is never closed";
    }
    if (!cause && place.line > 1) { /* the parser often notices one line late */
        Place before = {place.source, place.line - 1, 0};
        const char *line = line_at(diag->pool, before);
        bool cut_short = strstr(line, " #") && char_in(*value_of(line), "[{");
        cause = cut_short || strstr(problem, "mapping values") ? cause_in(line) : NULL;
        place = cut_short ? before : place;
    }
    diag_error(diag, place, "this is not valid YAML: %s", problem);
    diag_hint(diag, "%s",
              cause ? cause
                    : "check that each line is `key: value`, and that keys of one level are "
                      "indented alike");
}
