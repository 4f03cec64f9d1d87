/* A recursive descent over the grammar of the Lua 5.4 manual, section 9, which copies each token
 * as it passes it. A call's opening is inserted once the operator after its first operand is met.
 */
#include "script/rewrite.h"

#include <string.h>

#include "base/text.h"
#include "script/tokens.h"

enum { UNARY_PRIORITY = 12, MOST_MERGED = 16 };

/* Sizes of integers, in bits. No loop has the time to count beyond the second. */
enum { SHORT_BITS = 30, COUNTED_BITS = 40, SAFE_BITS = 62 };

typedef struct {
    Token name;
    int level;    /* of nested functions */
    bool counter; /* of a numeric loop */
    int bits;
    bool captured; /* by an inner function */
    bool fresh;    /* it only ever holds the table that it was declared with */
} Local;

typedef struct {
    Token token;        /* the next one */
    const char *copied; /* up to here */
    Buffer out;
    RewriteDepth depth;
    ARRAY(Local) locals;
    ARRAY(size_t) assigned; /* the locals that statements have assigned to */
    size_t obstacles;       /* to merging an `if`: jumps, functions and other assignments */
    int level;
    int tokens; /* taken, and not yet counted */
    bool changed;
    bool counters_change; /* the code assigns to a loop's counter */
    Rewritten result;
} Rewriter;

/* What is known of an expression. */
typedef struct {
    bool plain;   /* never a handle */
    bool foreign; /* never a number */
    bool real;    /* never an integer */
    int bits;     /* that its size stays within, or 0 if unknown */
    bool table;   /* a constructor */
    Token name;   /* if it is just that */
    Token holder; /* if it is one field of that name */
} Subexpression;

static const struct {
    const char *signs, *hook;
    int left, right;
} OPERATORS[] = {
    {"or", NULL, 1, 1},   {"and", NULL, 2, 2},  {"< > <= >=", NULL, 3, 3}, {"== ~=", "eq", 3, 3},
    {"|", NULL, 4, 4},    {"~", NULL, 5, 5},    {"&", NULL, 6, 6},         {"<< >>", NULL, 7, 7},
    {"..", NULL, 9, 8},   {"+", "add", 10, 10}, {"-", "sub", 10, 10},      {"*", "mul", 11, 11},
    {"/", "div", 11, 11}, {"%", "mod", 11, 11}, {"//", "idiv", 11, 11},    {"^", "pow", 14, 13}};

static Subexpression expression(Rewriter *r, int limit);
static void block(Rewriter *r, bool repeats);

/* Copies what lies before the next token, and gives the place where that token will stand. */
static size_t mark(Rewriter *r) {
    buffer_add(&r->out, r->copied, (size_t)(r->token.text - r->copied));
    r->copied = r->token.text;
    return r->out.length;
}

static Token take(Rewriter *r) {
    Token token = r->token;
    const char *end = token.text + token.length;
    buffer_add(&r->out, r->copied, (size_t)(end - r->copied));
    r->copied = end;
    r->token = token_next(end);
    r->tokens++;
    return token;
}

static bool take_if(Rewriter *r, const char *signs) {
    return token_is(r->token, signs) && take(r).length;
}

static void insert(Rewriter *r, size_t start, const char *text) {
    size_t length = strlen(text), rest = r->out.length - start;
    buffer_put(&r->out, text);
    memmove(r->out.bytes + start + length, r->out.bytes + start, rest);
    memcpy(r->out.bytes + start, text, length); /* NOLINT(bugprone-not-null-terminated-result) */
    r->changed = true;
}

/* Makes the text from `start` on the arguments of a hook. */
static void wrap(Rewriter *r, size_t start, const char *before, const char *hook) {
    insert(r, start, text_format(r->out.pool, " %s" HOOK "%s(", before, hook));
    buffer_char(&r->out, ')');
}

static void count_tokens(Rewriter *r, size_t start) {
    if (r->depth != REWRITE_ARITHMETIC)
        insert(r, start,
               text_format(r->out.pool,
                           " " HOOK ".left = " HOOK ".left - %d if " HOOK ".left < 0 then " HOOK
                           ".tick() end ",
                           r->tokens + 1));
    r->tokens = 0;
}

static void declare(Rewriter *r, Local local) {
    local.level = r->level;
    ARRAY_PUSH(r->out.pool, r->locals, local);
}

static Local *find_local(const Rewriter *r, Token name) {
    for (size_t i = r->locals.count; i--;)
        if (r->locals.items[i].name.length == name.length &&
            memcmp(r->locals.items[i].name.text, name.text, name.length) == 0)
            return r->locals.items + i;
    return NULL;
}

/* An expression that must be a plain value, as a key must. */
static Subexpression key(Rewriter *r) {
    size_t start = mark(r);
    Subexpression operand = expression(r, 0);
    if (!operand.foreign && (!operand.plain || r->depth == REWRITE_ARITHMETIC))
        wrap(r, start, "", "key");
    return operand;
}

static void expressions(Rewriter *r) {
    do
        expression(r, 0);
    while (take_if(r, ","));
}

static void constructor(Rewriter *r) {
    for (take(r); r->token.kind != TOKEN_END && !take_if(r, "}"); take_if(r, ", ;")) {
        if (take_if(r, "[")) {
            key(r);
            take(r);
        } else if (r->token.kind == TOKEN_NAME &&
                   token_is(token_next(r->token.text + r->token.length), "=")) {
            take(r);
        }
        take_if(r, "=");
        expression(r, 0);
    }
}

static void function_body(Rewriter *r) {
    size_t outer = r->locals.count;
    r->level++;
    r->obstacles++;
    for (take(r); r->token.kind != TOKEN_END && !take_if(r, ")"); take_if(r, ","))
        declare(r, (Local){.name = take(r)});
    block(r, r->depth == REWRITE_INTEGERS);
    take(r);
    r->level--;
    r->locals.count = outer;
}

/* A name or a parenthesis, with the indices and calls that follow it. */
static Subexpression suffixed(Rewriter *r) {
    Subexpression operand = {0};
    if (take_if(r, "(")) {
        operand = expression(r, 0);
        operand.name = (Token){0};
        take(r);
    } else {
        Local *local = find_local(r, operand.name = take(r));
        if (local && local->level < r->level)
            local->captured = true;
        r->result.traits.stateful |= text_among(operand.name.text, operand.name.length, "rawset");
        operand.plain = local && local->counter && !r->counters_change;
        operand.bits = operand.plain ? local->bits : 0;
    }
    for (;;) {
        Subexpression next = {0};
        if (take_if(r, ". :")) {
            bool alters = text_among(r->token.text, r->token.length, "insert remove sort move");
            take(r);
            r->result.traits.stateful |= alters && (r->level > 0 || !token_is(r->token, "("));
            next.holder = operand.name;
        } else if (take_if(r, "[")) {
            key(r);
            take(r);
            next.holder = operand.name;
        } else if (take_if(r, "(")) {
            if (!token_is(r->token, ")"))
                expressions(r);
            take(r);
        } else if (token_is(r->token, "{")) {
            constructor(r);
        } else if (r->token.kind == TOKEN_STRING) {
            take(r);
        } else {
            return operand;
        }
        operand = next;
    }
}

/* A float cannot hold 0.1, so a wide number is made from its digits. */
static Subexpression numeral(Rewriter *r) {
    size_t start = mark(r);
    Token token = take(r);
    bool digits = strspn(token.text, "0123456789") == token.length;
    if (r->depth == REWRITE_ARITHMETIC && !(digits && token.length < 19) &&
        !char_in(token.text[1], "xX")) {
        buffer_cut(&r->out, start);
        buffer_printf(&r->out, "'%.*s'", (int)token.length, token.text);
        wrap(r, start, "", "numeral");
    }
    return (Subexpression){.plain = true,
                           .real = !digits && !char_in(token.text[1], "xX"),
                           .bits =
                               digits && token.length < 10 ? ((int)token.length * 10 + 2) / 3 : 0};
}

static Subexpression simple(Rewriter *r) {
    if (r->token.kind == TOKEN_NUMBER)
        return numeral(r);
    if (take_if(r, "...")) {
        r->obstacles++;
        return (Subexpression){0};
    }
    bool table = token_is(r->token, "{");
    if (r->token.kind == TOKEN_STRING || token_is(r->token, "nil true false"))
        take(r);
    else if (table)
        constructor(r);
    else if (take_if(r, "function"))
        function_body(r);
    else
        return suffixed(r);
    return (Subexpression){.plain = true, .foreign = true, .table = table};
}

static Subexpression unary(Rewriter *r) {
    if (!token_is(r->token, "not - # ~"))
        return simple(r);
    Token sign = take(r);
    Subexpression operand = expression(r, UNARY_PRIORITY);
    return (Subexpression){.plain = operand.plain && !operand.foreign,
                           .real = operand.real && token_is(sign, "-")};
}

static int bits_of(Token sign, Subexpression left, Subexpression right) {
    int most = left.bits > right.bits ? left.bits : right.bits;
    int bits = token_is(sign, "*") ? left.bits + right.bits : most + 1;
    return left.bits && right.bits && bits <= SAFE_BITS && token_is(sign, "+ - *") ? bits : 0;
}

static bool is_short(Subexpression operand) {
    return operand.bits && operand.bits <= SHORT_BITS;
}

/* Adding a short numeral wraps only what is about to wrap anyway. */
static bool may_wrap(Token sign, Subexpression left, Subexpression right) {
    return token_is(sign, "+ - *") && !left.real && !right.real && !left.foreign &&
           !right.foreign && !bits_of(sign, left, right) &&
           (token_is(sign, "*") || !(is_short(left) || is_short(right)));
}

/* A hook's last arguments, for the message that Lua would give about a name that holds no number.
 */
static void describe(Rewriter *r, Subexpression left, Subexpression right) {
    Token names[] = {left.name, right.name};
    for (int i = 0; i < 2 && names[0].length + names[1].length; i++) {
        const Local *local = names[i].length ? find_local(r, names[i]) : NULL;
        const char *kind = !local ? "global" : local->level < r->level ? "upvalue" : "local";
        if (names[i].length)
            buffer_printf(&r->out, ", \" (%s '%.*s')\"", kind, (int)names[i].length, names[i].text);
        else
            buffer_put(&r->out, ", ''");
    }
}

static Subexpression expression(Rewriter *r, int limit) {
    size_t start = mark(r);
    Subexpression left = unary(r);
    for (;;) {
        size_t i = 0;
        while (i < COUNT_OF(OPERATORS) && !token_is(r->token, OPERATORS[i].signs))
            i++;
        if (i == COUNT_OF(OPERATORS) || OPERATORS[i].left <= limit)
            return left;
        size_t place = mark(r);
        Token sign = take(r);
        Subexpression right = expression(r, OPERATORS[i].right);
        r->result.traits.bitwise |= token_is(sign, "| ~ & << >>");
        bool plain = left.plain && right.plain, foreign = left.foreign || right.foreign;
        bool wraps = r->depth == REWRITE_INTEGERS && may_wrap(sign, left, right);
        if (token_is(sign, "== ~=")
                ? !foreign && (!plain || r->depth == REWRITE_ARITHMETIC)
                : wraps || (OPERATORS[i].hook && r->depth == REWRITE_ARITHMETIC)) {
            memcpy(r->out.bytes + place, ", ", sign.length);
            if (wraps)
                describe(r, left, right);
            wrap(r, start, token_is(sign, "~=") ? "not " : "", OPERATORS[i].hook);
        }
        left = (Subexpression){.plain = plain && !foreign,
                               .bits = bits_of(sign, left, right),
                               .real = token_is(sign, "/ ^") ||
                                       (token_is(sign, "+ - * % //") && (left.real || right.real))};
    }
}

/* `name` is empty for a field, which `holder` may name the table of. */
static void note_assignment(Rewriter *r, Token name, Token holder) {
    Local *local = name.length ? find_local(r, name) : NULL;
    const Local *table = holder.length ? find_local(r, holder) : NULL;
    bool own = local ? local->level == r->level : table && table->fresh && table->level == r->level;
    r->result.traits.stateful |= r->level > 0 && !own;
    r->obstacles += !local || !own;
    if (local) {
        local->fresh = false;
        ARRAY_PUSH(r->out.pool, r->assigned, (size_t)(local - r->locals.items));
    }
    r->counters_change |= local && local->counter;
    if (name.length && !local)
        ARRAY_PUSH(r->out.pool, r->result.globals, pool_text(r->out.pool, name.text, name.length));
}

/* The names of a `local` or a `for`, which are not yet visible in the expressions after them. */
static size_t take_names(Rewriter *r, Token **names) {
    ARRAY(Token) list = {0};
    do {
        ARRAY_PUSH(r->out.pool, list, take(r));
        if (take_if(r, "<")) {
            take(r);
            take(r);
        }
    } while (take_if(r, ","));
    *names = list.items;
    return list.count;
}

static void loop(Rewriter *r) {
    Token *names = NULL;
    size_t outer = r->locals.count, count = take_names(r, &names);
    bool numeric = token_is(take(r), "=");
    Subexpression limits[3] = {0};
    size_t given = 0;
    do
        limits[given++ % 3] = numeric && r->depth == REWRITE_ARITHMETIC ? key(r) : expression(r, 0);
    while (take_if(r, ","));
    bool counts = given == 2 && limits[0].bits; /* in steps of 1, from a known size */
    for (size_t i = 0; i < count; i++)
        declare(r, (Local){names[i], .counter = numeric,
                           .bits = counts ? 1 + (limits[0].bits > COUNTED_BITS ? limits[0].bits
                                                                               : COUNTED_BITS)
                                          : 0});
    take(r);
    block(r, true);
    take(r);
    r->locals.count = outer;
}

static void local(Rewriter *r) {
    if (take_if(r, "function")) {
        declare(r, (Local){.name = take(r)});
        function_body(r);
        return;
    }
    Token *names = NULL;
    size_t count = take_names(r, &names);
    size_t tables = 0, given = 0; /* the values begin with so many constructors */
    for (bool more = take_if(r, "="); more; more = take_if(r, ","), given++)
        tables += expression(r, 0).table && tables == given;
    for (size_t i = 0; i < count; i++)
        declare(r, (Local){names[i], .fresh = i < tables});
}

static void assignment_or_call(Rewriter *r) {
    Subexpression target = suffixed(r);
    while (token_is(r->token, ", =")) {
        note_assignment(r, target.name, target.holder);
        if (token_is(take(r), "=")) {
            expressions(r);
            return;
        }
        target = suffixed(r);
    }
}

/* Makes the statement from `start` on a function of the locals that it assigns to, whose branches
 * the recorder can join: a, b = merged(function(a, b) ... return a, b end)(a, b). */
static void merge(Rewriter *r, size_t start, size_t first_assigned) {
    Buffer names = {.pool = r->out.pool};
    int count = 0;
    for (size_t i = 0; i < r->locals.count; i++) {
        const Local *local = r->locals.items + i;
        size_t k = first_assigned;
        while (k < r->assigned.count && r->assigned.items[k] != i)
            k++;
        if (k < r->assigned.count && (local->captured || count == MOST_MERGED))
            return;
        if (k < r->assigned.count)
            buffer_printf(&names, "%s%.*s", count++ ? ", " : "", (int)local->name.length,
                          local->name.text);
    }
    if (!count)
        return;
    insert(
        r, start,
        text_format(r->out.pool, " %s = " HOOK "merged(function(%s) ", names.bytes, names.bytes));
    buffer_printf(&r->out, " return %s end)(%s) ", names.bytes, names.bytes);
}

/* A row of conditions and blocks, up to the end. */
static void blocks(Rewriter *r) {
    size_t start = mark(r), outer = r->locals.count, obstacles = r->obstacles,
           assigned = r->assigned.count;
    Token first = take(r);
    bool condition = !token_is(first, "do");
    do {
        if (condition) {
            expression(r, 0);
            take(r);
        }
        block(r, token_is(first, "while"));
        r->locals.count = outer;
        condition = token_is(r->token, "elseif");
    } while (token_is(take(r), "elseif else"));
    if (r->depth == REWRITE_ARITHMETIC && r->level > 0 && token_is(first, "if") &&
        r->obstacles == obstacles)
        merge(r, start, assigned);
}

static void statement(Rewriter *r) {
    r->obstacles += token_is(r->token, "goto :: break");
    if (token_is(r->token, "goto"))
        count_tokens(r, mark(r));
    if (token_is(r->token, "if while do")) {
        blocks(r);
    } else if (take_if(r, "repeat")) {
        size_t outer = r->locals.count;
        block(r, true);
        take(r);
        expression(r, 0);
        r->locals.count = outer;
    } else if (take_if(r, "for")) {
        loop(r);
    } else if (take_if(r, "local")) {
        local(r);
    } else if (take_if(r, "function")) {
        Token name = take(r);
        for (; take_if(r, ". :"); name.length = 0)
            take(r);
        note_assignment(r, name, (Token){0});
        function_body(r);
    } else if (take_if(r, "goto")) {
        take(r);
    } else if (take_if(r, "::")) {
        take(r);
        take(r);
    } else if (!take_if(r, "; break")) {
        assignment_or_call(r);
    }
}

static bool at_block_end(const Rewriter *r) {
    return r->token.kind == TOKEN_END || token_is(r->token, "end else elseif until");
}

/* A block that does not repeat counts toward the one around it: half, as it may not run. */
static void block(Rewriter *r, bool repeats) {
    size_t start = mark(r);
    int outer = r->tokens;
    r->tokens = 0;
    while (!at_block_end(r) && !token_is(r->token, "return")) {
        statement(r);
        if (token_is(r->token, "(")) /* it must not become a call of a hook's result */
            buffer_char(&r->out, ';');
    }
    if (take_if(r, "return")) {
        r->obstacles++;
        if (!at_block_end(r) && !token_is(r->token, ";"))
            expressions(r);
        take_if(r, ";");
    }
    if (repeats)
        count_tokens(r, start);
    r->tokens = outer + r->tokens / 2;
}

static void rewrite(Rewriter *r, const char *code) {
    static const char *const hooks[] = {"eq",  "key", "add",  "sub",     "mul",   "div",
                                        "pow", "mod", "idiv", "numeral", "merged"};
    size_t count = r->depth == REWRITE_ARITHMETIC ? COUNT_OF(hooks)
                   : r->depth == REWRITE_INTEGERS ? 5
                                                  : 2;
    r->token = token_next(r->copied = code);
    r->locals.count = 0;
    buffer_cut(&r->out, 0);
    for (size_t i = 0; i < count; i++)
        buffer_printf(&r->out, "local " HOOK "%s = (...).%s ", hooks[i], hooks[i]);
    buffer_put(&r->out, "local " HOOK " = ... return function(...) ");
    block(r, false);
    buffer_put(&r->out, " end");
}

Rewritten rewrite_code(Pool *pool, const char *code, RewriteDepth depth) {
    Rewriter r = {.out = {.pool = pool}, .depth = depth};
    buffer_put(&r.out, " ");
    rewrite(&r, code);
    if (r.counters_change)
        rewrite(&r, code);
    r.result.traits.prints = strstr(code, "print");
    r.result.traits.erratic = strstr(code, "random") || strstr(code, "pcall");
    r.result.code = r.changed ? r.out.bytes : NULL;
    if (!r.changed)
        pool_release(pool, r.out.bytes);
    ARRAY_RELEASE(pool, r.locals);
    ARRAY_RELEASE(pool, r.assigned);
    return r.result;
}
