#include "label/latex.h"

#include <string.h>

#include "base/folding.h"
#include "base/text.h"
#include "label/commands.h"
#include "label/lines.h"
#include "label/tokens.h"
#include "label/unicode.h"

enum { LONGEST_LABEL = 4000 };

/* The arguments of a command that is not known: as many as follow it without a space. */
static const char ANY_ARGUMENTS[] = {MODE_UNKNOWN, '\0'};

typedef struct {
    Diag *diag;
    Label label;
    const char *at;
    Buffer out;
    Nest nests[LABEL_MOST_DEPTH];
    int depth, environments;
    bool tabular; /* a table has begun */
} LatexWriter;

/* MetaPost looks for these words before TeX sees anything. */
static bool is_delimiter(const char *word, size_t length) {
    return text_among(word, length, "etex btex verbatimtex");
}

static bool refuse(const LatexWriter *writer, const char *at, const char *problem) {
    Place place = writer->label.place;
    for (const char *c = writer->label.text; c < at && place.column && *c != '\n'; c++)
        place.column += !char_is_trail(*c);
    diag_error(writer->diag, place, "in this label, %s", problem);
    return diag_hint(writer->diag, "a label is LaTeX; to print one as typed, write {text: '...'}");
}

static Mode mode_of(const LatexWriter *writer) {
    return writer->nests[writer->depth].mode;
}

static bool in_math(const LatexWriter *writer) {
    return mode_of(writer) == MODE_MATH || mode_of(writer) == MODE_UNIT;
}

/* Writes TeX that belongs to one mode, whichever mode the label is in. */
static void put_spelling(LatexWriter *writer, bool math, const char *tex) {
    Buffer *out = &writer->out;
    if (math && mode_of(writer) == MODE_UNKNOWN) {
        /* Braces would cost a relation its spacing, so only a script gets them. */
        bool script = out->length && char_in(out->bytes[out->length - 1], "^_");
        buffer_printf(out, "%s\\relax\\ifmmode %s\\else$%s$\\fi%s", script ? "{" : "", tex, tex,
                      script               ? "}"
                      : *writer->at == ' ' ? "{}"
                                           : " ");
    } else if (math && mode_of(writer) == MODE_CHEMISTRY) {
        buffer_printf(out, "$%s$", tex); /* after a brace, a hyphen would be a bond */
    } else if (math == in_math(writer)) {
        buffer_printf(out, math ? "%s " : "%s", tex);
    } else {
        buffer_printf(out, math ? "{$%s$}" : "\\hbox{%s}", tex);
    }
}

/* The latest command of the innermost group, as far as it is written. */
static const char *command_text(const LatexWriter *writer) {
    return writer->out.bytes + writer->nests[writer->depth].command.start;
}

/* Once a declaration has all its arguments, it is kept for the lines that may follow. */
static void keep_declaration(LatexWriter *writer) {
    Nest *group = writer->nests + writer->depth;
    if (group->command.scope != SCOPE_DECLARATION || *group->command.awaited)
        return;
    const char *text = command_text(writer);
    group->command.scope = SCOPE_OTHER;
    if (group->unsure && strchr(text + 1, '\\')) /* the next line may not know that macro */
        return;
    group->opening = text_format(writer->diag->pool, "%s%s%s", group->opening, text,
                                 text_ends(text, "}") ? "" : " ");
}

static bool open_group(LatexWriter *writer, Mode mode, char closer, Scope scope) {
    if (writer->depth + 1 == LABEL_MOST_DEPTH)
        return refuse(writer, writer->at, "groups are nested too deeply");
    mode = mode == MODE_AROUND ? mode_of(writer) : mode;
    scope =
        (mode == MODE_TEXT || closer == '$') && scope != SCOPE_DECLARATION ? scope : SCOPE_OTHER;
    const char *opening = scope == SCOPE_STYLE ? command_text(writer) : "";
    writer->nests[++writer->depth] =
        (Nest){.mode = mode,
               .closer = closer,
               .scope = scope,
               .opening = pool_text(writer->diag->pool, opening, strlen(opening)),
               .start = writer->out.length,
               .command.awaited = ""};
    return true;
}

static bool close_group(LatexWriter *writer, char closer) {
    if (!writer->depth || writer->nests[writer->depth].closer != closer)
        return false;
    lines_close(writer->nests + writer->depth--, writer->label, &writer->out);
    buffer_char(&writer->out, closer);
    keep_declaration(writer);
    return true;
}

/* Display math has no place in a label, so $$ counts as $, unless it parts two formulas. */
static bool put_dollar(LatexWriter *writer, const char *start) {
    bool doubled =
        text_starts(start, "$$") && (!in_math(writer) || writer->nests[writer->depth].doubled);
    writer->at += doubled;
    if (in_math(writer))
        return close_group(writer, '$') || refuse(writer, start, "a { is not closed before this $");
    writer->nests[writer->depth].command.start = writer->out.length;
    buffer_char(&writer->out, '$');
    bool opened = open_group(writer, MODE_MATH, '$', SCOPE_STYLE);
    writer->nests[writer->depth].doubled = doubled;
    return opened;
}

/* Braces that are no command's argument. */
static bool put_brace(LatexWriter *writer) {
    Nest *group = writer->nests + writer->depth;
    group->command.start = writer->out.length;
    buffer_char(&writer->out, '{');
    return open_group(writer, MODE_AROUND, '}', group->unsure ? SCOPE_OTHER : SCOPE_STYLE);
}

/* Whether the text after a [ is an optional argument: it ends, and another argument follows. */
static bool is_option(const char *at) {
    for (int depth = 0; *at && depth >= 0; at += *at == '\\' && at[1] ? 2 : 1) {
        if (*at == ']' && !depth)
            return char_in(at[1], "{[");
        depth += (*at == '{') - (*at == '}');
    }
    return false;
}

/* The length of a beamer overlay such as <2-> before an argument, or 0. */
static size_t overlay_at(const char *at) {
    size_t inside = *at == '<' ? strspn(at + 1, "0123456789+-,.()") : 0;
    return inside && text_starts(at + 1 + inside, ">{") ? inside + 2 : 0;
}

/* Goes on to the next argument that a command awaits, and opens it. If anything else comes first,
 * the command has no more. */
static bool open_argument(LatexWriter *writer) {
    Nest *group = writer->nests + writer->depth;
    bool counted = group->command.awaited != ANY_ARGUMENTS;
    const char *next = writer->at + (*writer->at == '*');
    next += overlay_at(next);
    next += counted ? strspn(next, " ") : 0;
    bool option = *next == '[' && is_option(next + 1);
    if (!option && *next != '{') {
        group->command.awaited = "";
        group->command.scope = SCOPE_OTHER;
        group->unsure = true;
        return true;
    }
    buffer_add(&writer->out, writer->at, (size_t)(next + 1 - writer->at));
    writer->at = next + 1;
    Mode mode = option && counted ? MODE_KEY : (Mode)*group->command.awaited;
    group->command.awaited += counted && !option;
    return open_group(writer, mode, option ? ']' : '}',
                      *group->command.awaited ? SCOPE_OTHER : group->command.scope);
}

/* The length of a skip such as [3mm], or 0. Anything else in brackets is text, such as a unit. */
static size_t skip_at(const char *at) {
    if (*at != '[')
        return 0;
    size_t sign = at[1] == '-', digits = strspn(at + 1 + sign, "0123456789.");
    const char *unit = at + 1 + sign + digits;
    bool length = digits && text_letters(unit) == 2 && text_among(unit, 2, "pt bp mm cm in em ex");
    return length && unit[2] == ']' ? (size_t)(unit + 3 - at) : 0;
}

static bool can_break(const LatexWriter *writer) {
    return !writer->environments && lines_can_break(writer->nests, writer->depth);
}

/* `skip` is the length of the skip that stands next, or 0. Where a command has broken the line, the
 * end of the line in the spec adds nothing. */
static void put_line_break(LatexWriter *writer, size_t skip, bool commanded) {
    const char *gap = skip ? text_format(writer->diag->pool, "\\noalign{\\kern%.*s}", (int)skip - 2,
                                         writer->at + 1)
                           : "";
    writer->at += skip + strspn(writer->at + skip, " ");
    if (commanded && *writer->at == '\n')
        writer->at += 1 + strspn(writer->at + 1, " ");
    if (!writer->at[strspn(writer->at, writer->label.verbatim ? "" : "}$ ")])
        return;
    if (can_break(writer) && (commanded || !in_math(writer)))
        lines_break(writer->nests, writer->depth, gap, &writer->out);
    else
        buffer_char(&writer->out, ' ');
}

/* Where no line can break, the command is the matter of some other. */
static void put_break(LatexWriter *writer, LabelToken token) {
    bool commanded = *token.start == '\\', starred = token.length == 2 && *writer->at == '*';
    if (commanded && !can_break(writer)) {
        buffer_add(&writer->out, token.start, token.length);
        return;
    }
    writer->at += starred;
    put_line_break(writer, token.length == 2 ? skip_at(writer->at) : 0, commanded);
}

static bool put_control_symbol(LatexWriter *writer, LabelToken token) {
    if (token.code < ' ' || token.code >= 0x7F)
        return refuse(writer, token.start,
                      "a backslash starts no command; write $\\backslash$ to print one");
    char symbol = (char)token.code;
    /* LaTeX's own dollar comes from a font that mpost may lack; italics have a pound here. */
    if (symbol == '$')
        put_spelling(writer, false,
                     "{\\ifdim\\fontdimen1\\font>0pt\\csname slshape\\endcsname\\fi\\char36}");
    else if (symbol == '{' || symbol == '}')
        put_spelling(writer, true, symbol == '{' ? "\\lbrace" : "\\rbrace");
    else
        buffer_printf(&writer->out, "\\%c%s", symbol,
                      symbol == '^' && *writer->at == '^' ? "{}" : "");
    return true;
}

/* \verb cannot work in an argument, which a label always is. */
static bool put_verb(LatexWriter *writer, const char *start) {
    bool starred = *writer->at == '*';
    const char *open = writer->at + starred;
    const char *close = *open > ' ' && *open < 0x7F ? strchr(open + 1, *open) : NULL;
    if (!close)
        return refuse(writer, start, "a \\verb is never closed");
    buffer_put(&writer->out, "\\hbox{\\csname ttfamily\\endcsname ");
    for (const char *at = open + 1; at < close; at++)
        if ((unsigned char)*at >= 0x80)
            buffer_char(&writer->out, *at);
        else if ((unsigned char)*at < ' ' || (*at == ' ' && !starred))
            buffer_put(&writer->out, "\\ ");
        else
            buffer_printf(&writer->out, "\\char%d{}", *at);
    buffer_char(&writer->out, '}');
    writer->at = close + 1;
    return true;
}

/* Whether the name in braces is that of math, or of a declaration such as small. */
static bool is_plain_environment(const char *at) {
    size_t length = *at == '{' ? text_letters(at + 1) : 0;
    if (!length || at[length + 1] != '}')
        return false;
    Command command = command_find(at + 1, length);
    return text_among(at + 1, length, "math displaymath") ||
           (command.scope == SCOPE_DECLARATION && !*command.arguments);
}

/* It is written as the group that it is, so that a line can break in it. */
static bool put_plain_environment(LatexWriter *writer, const char *start) {
    const char *name = writer->at + 1;
    size_t length = text_letters(name);
    writer->at = name + length + 1;
    if (text_among(name, length, "math displaymath"))
        return put_dollar(writer, start);
    if (text_starts(start, "\\end"))
        return close_group(writer, '}') || refuse(writer, start, "this \\end closes nothing");
    writer->nests[writer->depth].command.start = writer->out.length;
    buffer_printf(&writer->out, "{\\%.*s ", (int)length, name);
    return open_group(writer, MODE_AROUND, '}', SCOPE_STYLE);
}

static bool put_command(LatexWriter *writer, LabelToken token) {
    const char *start = token.start, *name = start + 1;
    size_t length = token.length - 1;
    if (text_among(name, length, "verb"))
        return put_verb(writer, start);
    if (text_among(name, length, "begin end") && is_plain_environment(writer->at))
        return put_plain_environment(writer, start);
    if (is_delimiter(name, length) || text_starts(name, "end{document}") ||
        text_among(name, length, "mpxshipout stopmpxshipout endinput bye egroup endgroup"))
        return refuse(writer, start, "this command would end the label early");
    writer->environments += text_among(name, length, "begin") - text_among(name, length, "end");
    Nest *group = writer->nests + writer->depth;
    Command command = command_find(name, length);
    group->command.start = writer->out.length;
    group->command.scope = command.scope;
    group->unsure |= !command.arguments;
    buffer_add(&writer->out, start, length + 1);
    writer->tabular = writer->tabular || text_starts(name, "begin{tabular");
    if (command.arguments || mode_of(writer) == MODE_TEXT)
        group->command.awaited = command.arguments ? command.arguments : ANY_ARGUMENTS;
    keep_declaration(writer);
    return true;
}

/* The characters that TeX reserves, or that its text fonts have in other places. */
static bool put_literal(LatexWriter *writer, char c) {
    static const TexSpelling literals[] = {
        {'&', false, "\\&"},     {'_', false, "\\_"},        {'^', false, "\\^{}"},
        {'~', true, "{\\sim}"},  {'<', true, "<"},           {'>', true, ">"},
        {'|', true, "|"},        {'$', false, "{\\char36}"}, {'\\', true, "\\backslash"},
        {'{', true, "\\lbrace"}, {'}', true, "\\rbrace"}};
    if (char_in(c, "%#")) { /* alike in text and in math */
        buffer_printf(&writer->out, "\\%c", c);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(literals); i++)
        if (literals[i].code == (uint32_t)c) {
            put_spelling(writer, literals[i].math, literals[i].tex);
            return true;
        }
    return false;
}

static void put_letters(LatexWriter *writer, const char *start) {
    size_t length = text_letters(start);
    const char *after = start + length;
    const char *accent = *after ? unicode_accent(utf8_next(&after)) : NULL;
    size_t plain = length - (accent != NULL);
    buffer_add(&writer->out, start, plain > 0);
    if (is_delimiter(start, plain))
        buffer_put(&writer->out, mode_of(writer) == MODE_KEY ? "\\string " : "{}");
    buffer_add(&writer->out, start + 1, plain - (plain > 0));
    if (accent)
        put_spelling(writer, false,
                     text_format(writer->diag->pool, "{%s %s%c}", accent,
                                 char_in(start[plain], "ij") ? "\\" : "", start[plain]));
    writer->at = accent ? after : start + length;
}

/* Whether a sign has a meaning to TeX or to a command here, and is not to be printed. */
static bool is_notation(const LatexWriter *writer, char c) {
    Mode mode = mode_of(writer);
    if (c == '%' || c == '#')
        return c == '#' && mode == MODE_CHEMISTRY;
    if (c == '&')
        return mode == MODE_KEY || (writer->environments && (in_math(writer) || writer->tabular));
    return mode == MODE_UNKNOWN ? char_in(c, "_^~") : mode != MODE_TEXT;
}

/* As in Fig.~1, see~\ref and 5~K; but in ~5, 5~10 and x~N it means "about", "to" or "is drawn
 * from". */
static bool is_tie(const LatexWriter *writer, const char *at) {
    char before = at > writer->label.text ? at[-1] : ' ';
    return *at == '~' && !writer->label.verbatim && before != ' ' && at[1] && at[1] != ' ' &&
           (before == '.' || at[1] == '\\' ||
            (char_in(before, "0123456789$") && !char_is_digit(at[1])));
}

static void put_ascii(LatexWriter *writer, const char *start) {
    char c = *start;
    bool verbatim = writer->label.verbatim;
    if (char_is_letter(c)) {
        put_letters(writer, start);
    } else if (!verbatim && c == ']' && writer->nests[writer->depth].closer == c) {
        close_group(writer, c);
    } else if (verbatim && char_in(c, "\"'`")) {
        buffer_printf(&writer->out, "{\\tt\\char%d}", c == '"' ? 34 : c == '`' ? 18 : 13);
    } else if (is_notation(writer, c) || is_tie(writer, start) || !put_literal(writer, c)) {
        buffer_char(&writer->out, c == '\t' ? ' ' : c);
        /* Keeps -- from becoming a dash, and ^^ from becoming any character. */
        buffer_put(&writer->out,
                   *writer->at == c && (c == '^' || (verbatim && char_in(c, "-, "))) ? "{}" : "");
    }
}

static bool put_character(LatexWriter *writer, const char *start, uint32_t code) {
    if (code_is_control(code) && code != '\t')
        return refuse(writer, start, "there is a control character");
    TexSpelling spelling =
        code < 0x80 ? (TexSpelling){0} : unicode_spelling(writer->diag->pool, code);
    if (code < 0x80)
        put_ascii(writer, start);
    else if (mode_of(writer) == MODE_KEY)
        buffer_add(&writer->out, start, (size_t)(writer->at - start));
    else if (mode_of(writer) == MODE_UNIT && (code == 0xB5 || code == 0x3BC))
        buffer_put(&writer->out, "\\micro ");
    else if (spelling.tex)
        put_spelling(writer, spelling.math, spelling.tex);
    else if (code == 0xA0)
        buffer_char(&writer->out, '~');
    else
        put_spelling(writer, false,
                     pool_text(writer->diag->pool, start, (size_t)(writer->at - start)));
    return true;
}

static bool put_token(LatexWriter *writer) {
    LabelToken token = label_token_at(writer->at, writer->label.verbatim);
    writer->at += token.length;
    switch (token.kind) {
    case LABEL_COMMAND:
        return put_command(writer, token);
    case LABEL_SYMBOL:
        return put_control_symbol(writer, token);
    case LABEL_OPEN:
        return put_brace(writer);
    case LABEL_CLOSE:
        return close_group(writer, '}') || refuse(writer, token.start, "this } closes nothing");
    case LABEL_MATH:
        return put_dollar(writer, token.start);
    case LABEL_BREAK:
        put_break(writer, token);
        return true;
    default:
        return put_character(writer, token.start, token.code);
    }
}

/* A ${name} whose $ cannot be meant to open math, as math is open or nothing closes it; or NULL. */
static const char *stray_variable(const char *text) {
    LabelTokens tokens = {.at = text, .variables = true};
    for (LabelToken token; (token = label_token_next(&tokens)).kind != LABEL_END;)
        if (token.kind == LABEL_VARIABLE &&
            (token.mode == MODE_MATH || !strchr(token.start + 1, '$')))
            return token.start;
    return NULL;
}

static bool refuse_unclosed(const LatexWriter *writer) {
    const char *text = writer->label.text, *variable = stray_variable(text);
    bool math = writer->nests[writer->depth].closer == '$';
    const char *formula = strstr(text, "${");
    const char *past_name = formula ? formula + 2 : "";
    while (char_is_word(*past_name))
        past_name++;
    if (math && !variable && *past_name != '}' && strchr(past_name, '}')) {
        diag_error(writer->diag, writer->label.place,
                   "%.*s holds a formula, but ${...} takes only the name of a variable",
                   (int)strcspn(formula, "}") + 1, formula);
        return diag_hint(
            writer->diag,
            "let for: run over the values themselves, as in for: {m: [2, 5]} with ${m}");
    }
    if (!math || !variable)
        return refuse(writer, text,
                      math ? "a $ is never closed; write \\$ to print one" : "a { is never closed");
    diag_error(writer->diag, writer->label.place, "this label has no variable %.*s",
               (int)strcspn(variable, "}") + 1, variable);
    return diag_hint(
        writer->diag,
        "there are those of for: and regress:, a mark's ${x} and ${y}, the ${slope} of a "
        "tangent, normal or secant, and the ${sum} of riemann:");
}

const char *latex_label(Diag *diag, Label label) {
    LatexWriter writer = {
        .diag = diag, .label = label, .at = label.text, .out = {.pool = diag->pool}};
    writer.nests[0] =
        (Nest){.mode = MODE_TEXT, .scope = SCOPE_BOX, .opening = "", .command.awaited = ""};
    bool valid = strlen(label.text) <= LONGEST_LABEL ||
                 refuse(&writer, label.text, "there are more than the limit of 4000 bytes");
    while (valid && *writer.at)
        valid = *writer.nests[writer.depth].command.awaited ? open_argument(&writer)
                                                            : put_token(&writer);
    if (valid && writer.depth)
        valid = refuse_unclosed(&writer);
    if (!valid)
        return NULL;
    /* MetaPost trims spaces, which would leave a control space as a lone backslash. */
    buffer_put(&writer.out, text_ends(buffer_text(&writer.out), "\\ ") ? "{}" : "");
    lines_close(writer.nests, label, &writer.out);
    if (!label.font_size)
        return buffer_text(&writer.out);
    /* Plain TeX has no such commands. */
    return text_format(diag->pool, "{\\csname %s\\endcsname %s}", font_size_word(label.font_size),
                       buffer_text(&writer.out));
}

static bool check_comments(Diag *diag, Snippet preamble) {
    for (const char *at = preamble.text; at && *at;) {
        Place place = *at == '%' ? folding_swallowing(preamble, at, "%") : (Place){0};
        if (place.line) {
            diag_error(diag, place,
                       "YAML joins the next line to this comment, so TeX would not read it");
            return diag_hint(diag, "start with preamble: | to keep its lines apart");
        }
        at += *at == '%' ? strcspn(at, "\n") : label_token_at(at, false).length;
    }
    return true;
}

bool latex_check_preamble(Diag *diag, Snippet preamble) {
    for (const char *at = preamble.text; at && *at; at += text_letters(at) ? text_letters(at) : 1)
        if (is_delimiter(at, text_letters(at)))
            return diag_error(
                diag, preamble.place,
                "the word %.*s would end the preamble early; LaTeX needs no etex package",
                (int)text_letters(at), at);
    return check_comments(diag, preamble);
}

const char *latex_comment(Pool *pool, const char *text) {
    Buffer out = {.pool = pool};
    for (int count = 0; *text && count < 200; count++) {
        uint32_t code = utf8_next(&text);
        utf8_put(&out, code_is_control(code) || code == 0x2028 || code == 0x2029 ? ' ' : code);
    }
    return buffer_text(&out);
}
