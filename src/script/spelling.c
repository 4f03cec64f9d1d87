#include "script/spelling.h"

#include <string.h>

#include "base/array.h"
#include "base/text.h"

typedef const char *const Pair[2];

static Pair SIGNS[] = {{"−", "-"},  {"–", "-"},  {"‐", "-"},  {"‑", "-"},  {"×", "*"},  {"·", "*"},
                       {"⋅", "*"},  {"∗", "*"},  {"÷", "/"},  {"⁄", "/"},  {"≤", "<="}, {"≥", ">="},
                       {"≠", "~="}, {"²", "^2"}, {"³", "^3"}, {"（", "("}, {"）", ")"}, {"“", "\""},
                       {"”", "\""}, {"‘", "'"},  {"’", "'"}};

static Pair LETTERS[] = {{"π", "pi"},    {"θ", "theta"},  {"τ", "tau"},   {"α", "alpha"},
                         {"β", "beta"},  {"γ", "gamma"},  {"δ", "delta"}, {"ε", "epsilon"},
                         {"ζ", "zeta"},  {"λ", "lambda"}, {"μ", "mu"},    {"µ", "mu"},
                         {"ν", "nu"},    {"ρ", "rho"},    {"σ", "sigma"}, {"φ", "phi"},
                         {"ω", "omega"}, {"√", "sqrt"}};

/* The length of the string literal at `at`, or 0. */
static size_t string_length(const char *at) {
    size_t length = 1;
    if (*at != '"' && *at != '\'')
        return 0;
    for (; at[length] && at[length] != *at && at[length] != '\n'; length++)
        length += at[length] == '\\' && at[length + 1];
    return at[length] == *at ? length + 1 : 0;
}

static const char *const *find_pair(Pair *pairs, size_t count, const char *at) {
    for (size_t i = 0; i < count && (unsigned char)*at >= 0x80; i++)
        if (text_starts(at, pairs[i][0]))
            return pairs[i];
    return NULL;
}

const char *spelling_to_ascii(Pool *pool, const char *formula) {
    const char *at = formula;
    Buffer out = {.pool = pool};
    while (*at) {
        const char *const *sign = find_pair(SIGNS, COUNT_OF(SIGNS), at);
        const char *const *letter = find_pair(LETTERS, COUNT_OF(LETTERS), at);
        size_t length = sign ? strlen(sign[0]) : letter ? strlen(letter[0]) : string_length(at);
        if (letter && out.length &&
            (char_is_word(out.bytes[out.length - 1]) || out.bytes[out.length - 1] == ')'))
            buffer_char(&out, '*');
        if (sign && *sign[1] == '-' && out.length && out.bytes[out.length - 1] == '-')
            buffer_char(&out, ' ');
        if (sign || letter)
            buffer_put(&out, sign ? sign[1] : letter[1]);
        else
            buffer_add(&out, at, length = length ? length : 1);
        at += length;
        if (sign && *sign[1] == '-' && *at == '-')
            buffer_char(&out, ' ');
        if (sign && *sign[1] == '^' &&
            (char_is_digit(*at) || text_starts(at, "²") || text_starts(at, "³")))
            buffer_char(&out, '?'); /* x²³ is not x^2^3 */
        if (letter && char_is_letter(*at))
            buffer_char(&out, '*');
    }
    return buffer_text(&out);
}

static Misspelling advice_at(const char *formula, const char *at, const char *fix) {
    Misspelling slip = {fix, 0};
    for (const char *c = formula; c < at && *c != '\n'; c++)
        slip.column += !char_is_trail(*c);
    return slip;
}

Misspelling spelling_find_silent(const char *formula) {
    int depth = 0;
    for (const char *at = formula; *at; at += string_length(at) ? string_length(at) : 1) {
        if (text_starts(at, "--"))
            return advice_at(formula, at,
                             "Lua reads -- as the start of a comment; write x - (-1) for x--1, and "
                             "use # for a remark");
        depth += (*at == '(') - (*at == ')');
        if (depth < 0)
            return advice_at(formula, at, "this parenthesis was never opened");
    }
    return (Misspelling){depth > 0 ? "a parenthesis is never closed" : NULL, 0};
}

static const char *after_spaces(const char *at) {
    return at + strspn(at, " ");
}

static size_t word_length(const char *at) {
    size_t length = 0;
    while (char_is_word(at[length]))
        length++;
    return length;
}

static bool is_keyword(const char *at) {
    return text_among(at, word_length(at),
                      "and or not end then else if return function local do for in");
}

static const char *lower_case(Pool *pool, const char *text, size_t length) {
    char *copy = pool_text(pool, text, length);
    for (char *c = copy; *c; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    return copy;
}

/* About the word at `at` and what follows it. */
static bool is_loud_logic(const char *at) {
    return text_among(at, word_length(at), "AND OR NOT And Or Not");
}

static const char *word_advice(Pool *pool, const char *at, bool first) {
    int length = (int)word_length(at);
    const char *next = after_spaces(at + length);
    if (text_starts(at, "np.") || text_starts(at, "numpy.") || text_starts(at, "Math.") ||
        text_starts(at, "scipy.") || text_starts(at, "sp."))
        return text_format(pool, "functions need no prefix: write %.*s", (int)word_length(next + 1),
                           next + 1);
    if (*next == '[' && *at >= 'A' && *at <= 'Z')
        return text_format(pool, "functions are lower case and take parentheses: %s(x)",
                           lower_case(pool, at, (size_t)length));
    if (is_loud_logic(at))
        return "Lua writes and, or and not in lower case";
    if (is_loud_logic(next))
        return NULL;
    if (first && *next == '=' && next[1] != '=')
        return text_format(pool, "leave out \"%.*s =\"; the key already says it", length, at);
    if (*next == ':' && first)
        return "put a space after the colon";
    if (length == 2 && text_starts(at, "if"))
        return "Lua writes a conditional as: condition and a or b";
    if (!is_keyword(at) && char_is_word(*next) && !is_keyword(next))
        return text_format(pool, "write %.*s(%.*s) for a function, or put * between factors",
                           length, at, (int)word_length(next), next);
    return NULL;
}

static size_t number_length(const char *at) {
    size_t length = strspn(at, "0123456789.");
    size_t sign = char_in(at[length], "eE") ? 1 + char_in(at[length + 1], "+-") : 0;
    return sign && char_is_digit(at[length + sign])
               ? length + sign + strspn(at + length + sign, "0123456789")
               : length;
}

static const char *number_advice(Pool *pool, const char *at, int depth) {
    int length = (int)number_length(at);
    const char *next = after_spaces(at + length);
    if (at[length] == ',' && char_is_digit(at[length + 1]) && depth == 0)
        return "numbers take a decimal point, and no thousands separator";
    if (is_loud_logic(next))
        return NULL;
    if (text_starts(next, "px") || (text_starts(next, "em") && !char_is_word(next[2])))
        return "the units of length are cm, mm, in, pt and bp";
    if (next == at + length && word_length(next) == 1 && char_in(*next, "ijJ"))
        return text_format(
            pool, "the imaginary unit is i, and a factor like any other: write %.*s*i", length, at);
    if ((char_is_letter(*next) && !is_keyword(next)) || *next == '(')
        return text_format(pool, "a product needs its sign: %.*s*%.*s", length, at,
                           *next == '(' ? 0 : (int)word_length(next), next);
    return NULL;
}

static const char *sign_advice(Pool *pool, const char *at) {
    static Pair signs[] = {{"**", "Lua writes a power as x^2"},
                           {".^", "write ^ without the dot"},
                           {".*", "write * without the dot"},
                           {"./", "write / without the dot"},
                           {"!=", "Lua writes != as ~="},
                           {"<>", "Lua writes <> as ~="},
                           {"&&", "Lua writes && as: and"},
                           {"||", "Lua writes || as: or"},
                           {"?", "Lua writes a ? b : c as: a and b or c"},
                           {"|", "write abs(x) for |x|"},
                           {"!", "write factorial(n) for n!, and not for negation"},
                           {"^{", "an exponent takes parentheses: x^(2*n)"},
                           {"$", "a formula is Lua, not TeX: leave out the $"},
                           {"\\frac", "write \\frac{a}{b} as (a)/(b)"},
                           {"\\cdot", "write \\cdot as *"},
                           {"°", "angles are radians: write rad(30) for 30°"}};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_starts(at, signs[i][0]))
            return signs[i][1];
    if (*at == '\\')
        return text_format(pool, "a formula is Lua, not TeX: write %.*s without the backslash",
                           (int)word_length(at + 1), at + 1);
    const char *next = after_spaces(at + 1);
    if (*at == ')' && *next == '=' && next[1] != '=')
        return "leave out the left side of the equation; functions are named under define:, as "
               "f(x): ...; an equation in x and y is written implicit: ...";
    if (*at == ')' && !is_loud_logic(next) &&
        (*next == '(' || (char_is_word(*next) && !is_keyword(next))) && !strstr(at, " end"))
        return "a product needs its sign: (a)*(b)";
    if (*at == '=' && at[1] != '=' && !strstr(at, " end"))
        return strstr(at, " and ") ? "Lua compares with =="
                                   : "an equation in x and y is written implicit: x^2 + y^2 = 1; "
                                     "Lua compares with ==";
    return NULL;
}

Misspelling spelling_find(Pool *pool, const char *formula, const char *name) {
    int depth = 0;
    for (const char *at = formula; *at;) {
        size_t length = string_length(at);
        const char *fix = NULL;
        if (char_is_digit(*at)) {
            length = number_length(at);
            fix = number_advice(pool, at, depth);
        } else if (char_is_word(*at)) {
            length = word_length(at);
            fix = word_advice(pool, at, at == formula);
            if (name && length == strlen(name) && text_starts(at, name))
                return advice_at(formula, at, fix);
        } else if (!length) {
            length = char_in(*at, "<>~=") && at[1] == '=' ? 2 : 1;
            fix = length == 1 ? sign_advice(pool, at) : NULL;
            depth += (*at == '(') - (*at == ')');
        }
        if (fix && !name)
            return advice_at(formula, at, fix);
        at += length;
    }
    return (Misspelling){NULL, 0};
}

const char *spelling_advice_on_name(const char *name) {
    static Pair names[] = {
        {"arcsin", "write asin"},
        {"arccos", "write acos"},
        {"arctan", "write atan"},
        {"arcsinh", "write asinh"},
        {"arctan2", "write atan(y, x)"},
        {"sgn", "write sign"},
        {"lg", "write log10"},
        {"fabs", "write abs"},
        {"heaviside", "write step"},
        {"mod", "write a % b"},
        {"X", "names are case-sensitive: write x"},
        {"xy", "a product needs its sign: x*y"},
        {"yx", "a product needs its sign: y*x"},
        {"j", "the imaginary unit is called i"},
        {"inf", "infinity is called huge"},
        {"x",
         "x is the variable of a graph; a parametric curve and a system of equations use t, and "
         "a definition must name its own, as f(x)"},
        {"y", "y is the variable of a curve with x alone; an equation in x and y is written "
              "implicit: x^2 + y^2 = 1"},
        {"t", "a definition must name its variable, as f(t); a vector field has only x and y"}};
    static const char *const withheld[] = {"io",    "os",     "package",  "require",
                                           "debug", "dofile", "loadfile", "coroutine"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i][0]) == 0)
            return names[i][1];
    for (size_t i = 0; i < COUNT_OF(withheld); i++)
        if (strcmp(name, withheld[i]) == 0)
            return "a spec's Lua has no access to files or the system; use include: and data:";
    return NULL;
}

const char *spelling_advice_on_message(const char *message) {
    static const char CHAINED[] =
        "write a < x < b as: a < x and x < b; and not x > a as: not (x > a)";
    static Pair messages[] = {
        {"call a number value (local 'y')", "a product needs its sign: y*(x + 1); the unknown is "
                                            "plain y, and has no delay as in y(t - 1)"},
        {"function value (global 'beta')", "beta is a function, unless define: gives it a value"},
        {"function value (global 'gamma')", "gamma is a function, unless define: gives it a value"},
        {"attempt to call a number", "a product needs its sign: x*(x + 1)"},
        {"compare boolean", CHAINED},
        {"with boolean", CHAINED},
        {"arithmetic on a boolean", "a condition is no number; write (x > 0 and 1 or 0)"},
        {"on a function value", "a function needs its argument in parentheses, as sin(x)"},
        {"index a function", "a function takes parentheses, as sin(x)"},
        {"stack overflow", "look for a recursion that never ends"}};
    for (size_t i = 0; i < COUNT_OF(messages); i++)
        if (strstr(message, messages[i][0]))
            return messages[i][1];
    return NULL;
}
