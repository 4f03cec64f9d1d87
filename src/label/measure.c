#include "label/measure.h"

#include <string.h>

#include "base/text.h"
#include "label/tokens.h"
#include "label/unicode.h"
#include "math/point.h"

/* Commands that print nothing but what follows them, and the size that they give that. */
static const struct {
    const char *names;
    double width, height;
} SIZES[] = {{"tiny scriptscriptstyle", 0.68, 0.5},
             {"scriptsize scriptstyle", 0.8, 0.7},
             {"footnotesize", 0.85, 0.8},
             {"small", 0.93, 0.9},
             {"normalsize textstyle displaystyle", 1, 1},
             {"large", 1.18, 1.2},
             {"Large", 1.41, 1.44},
             {"LARGE", 1.6, 1.73},
             {"huge", 1.9, 2.07},
             {"Huge", 2.3, 2.49}};

static const char FUNCTIONS[] =
    "sin cos tan sinh cosh tanh arcsin arccos arctan exp log ln lim max min cot sec csc det arg";
static const char RELATIONS[] = "le leq ge geq ne approx to sim in times pm sum quad";
static const char MARKS[] = "left right big hat bar vec dot ddot tilde overline operatorname";
static const char SIGNS[] = "sqrt infty int cdot cdots ldots dots circ prime ell epsilon varphi";

/* Widths are in em. */
typedef struct {
    LabelTokens tokens;
    LabelToken next;
    const char *first;  /* a size that stands here is that of the whole label */
    bool after_operand; /* so a sign is binary, and gets space */
    bool doubtful;
    double scale; /* of widths, in the current group */
    double tallest, widest, extra_height;
    int lines;
} Estimate;

static LabelToken take(Estimate *estimate) {
    LabelToken token = estimate->next;
    estimate->next = label_token_next(&estimate->tokens);
    return token;
}

static bool comes(const Estimate *estimate, char sign) {
    return estimate->next.kind != LABEL_END && *estimate->next.start == sign;
}

static void skip_through(Estimate *estimate, char sign, int depth) {
    while (estimate->next.kind != LABEL_END &&
           !(comes(estimate, sign) && estimate->next.depth == depth))
        take(estimate);
    take(estimate);
}

static double character_width(const Estimate *estimate, LabelToken token) {
    char c = token.code < 0x80 ? (char)token.code : 'o';
    bool math = token.mode == MODE_MATH;
    if (c == ' ')
        return math ? 0 : 0.34;
    if (char_in(c, "+-") && math)
        return estimate->after_operand ? 1.23 : 0.78;
    if (char_in(c, "=<>"))
        return math ? 1.34 : 0.78;
    if (char_is_digit(c) || c == '/')
        return 0.5;
    if (char_in(c, ".,;:!|'iljI"))
        return math && c != '.' ? 0.38 : 0.3;
    if (char_in(c, "()[]tr-"))
        return 0.4;
    return char_in(c, "mwMW%") ? 0.87 : c >= 'A' && c <= 'Z' ? 0.75 : math ? 0.57 : 0.51;
}

static double measure_item(Estimate *estimate);

/* Of a command that only TeX can size. Options and a TikZ path print no text. */
static double measure_unknown(Estimate *estimate, LabelToken command) {
    estimate->doubtful = true;
    if (label_token_is(command, "tikz") && !comes(estimate, '{')) {
        skip_through(estimate, ';', command.depth);
        return 0;
    }
    if (comes(estimate, '[') && command.mode == MODE_TEXT)
        skip_through(estimate, ']', command.depth);
    return 0.62;
}

static double measure_command(Estimate *estimate, LabelToken token) {
    const char *name = token.start + 1;
    for (size_t i = 0; i < COUNT_OF(SIZES); i++)
        if (label_token_is(token, SIZES[i].names)) {
            estimate->scale = SIZES[i].width;
            estimate->tallest = token.start == estimate->first
                                    ? SIZES[i].height
                                    : greater(estimate->tallest, SIZES[i].height);
            return 0;
        }
    if (label_token_is(token, "frac tfrac dfrac binom")) {
        double above = measure_item(estimate), below = measure_item(estimate);
        estimate->extra_height = greater(estimate->extra_height, *name == 'd' ? 1.2 : 0.35);
        return ((*name == 'd' ? 1 : 0.8) * greater(above, below)) / estimate->scale + 0.25;
    }
    if (label_token_is(token, FUNCTIONS))
        return 0.45 * (double)(token.length - 1) + 0.3;
    estimate->after_operand = !label_token_is(token, RELATIONS);
    if (!estimate->after_operand)
        return 1.3;
    Scope scope = command_find(name, token.length - 1).scope;
    if (label_token_is(token, MARKS) || text_starts(name, "math") || scope == SCOPE_STYLE ||
        label_token_is(token, "mbox hbox ensuremath") ||
        (scope == SCOPE_DECLARATION && !label_token_is(token, "fontsize")))
        return 0;
    if (label_token_is(token, SIGNS) || unicode_spells(token.start, token.length))
        return label_token_is(token, "sqrt infty int") ? 0.95 : 0.62;
    return measure_unknown(estimate, token);
}

/* Up to the end of the group or the text. */
static double measure_group(Estimate *estimate, int depth) {
    double width = 0, outer_scale = estimate->scale;
    while (estimate->next.kind != LABEL_END && (!depth || estimate->next.depth >= depth)) {
        LabelToken token = estimate->next;
        if (token.kind != LABEL_BREAK || (token.mode == MODE_MATH && token.depth > 1)) {
            width += measure_item(estimate);
            continue;
        }
        take(estimate);
        while (*token.start == '\\' && (comes(estimate, ' ') || comes(estimate, '\n')))
            take(estimate);
        estimate->lines += estimate->next.kind != LABEL_END;
        estimate->widest = greater(estimate->widest, width);
        width = 0;
    }
    estimate->scale = outer_scale;
    return width;
}

static double measure_item(Estimate *estimate) {
    LabelToken token = take(estimate);
    bool opens = estimate->next.depth > token.depth;
    if (token.kind == LABEL_MATH)
        estimate->after_operand = false;
    if (opens)
        return measure_group(estimate, estimate->next.depth);
    if (token.mode == MODE_KEY)
        return estimate->doubtful && token.kind == LABEL_CLOSE ? estimate->scale : 0;
    if (token.kind == LABEL_COMMAND) {
        while (comes(estimate, ' ')) /* TeX drops them */
            take(estimate);
        double width = measure_command(estimate, token);
        return estimate->scale * width;
    }
    if (token.kind == LABEL_SYMBOL)
        return estimate->scale * (char_in(token.start[1], ",;: ")      ? 0.25
                                  : char_in(token.start[1], "'`^\"~!") ? 0
                                                                       : 0.8);
    if (token.kind != LABEL_CHARACTER)
        return 0;
    if (token.mode == MODE_MATH && (token.code == '^' || token.code == '_')) {
        estimate->after_operand = false;
        estimate->extra_height = greater(estimate->extra_height, 0.1);
        return 0.8 * measure_item(estimate) + 0.05;
    }
    double width = character_width(estimate, token);
    if (token.code != ' ')
        estimate->after_operand = !char_in(*token.start, "+-=<>(,");
    return estimate->scale * width;
}

/* Numbers are neither as high nor as deep as a line of text. */
static LabelSize estimate_size(Label label, int *lines) {
    static const char digits[] = "$0123456789.-";
    static const char standing[] = "$0123456789. abcdehiklmnorstuvwxzABCDEFGHIKLMNOPRSTUVWXYZ";
    Estimate estimate = {.tokens = {.at = label.text, .verbatim = label.verbatim},
                         .first = label.text + strspn(label.text, "${"),
                         .scale = 1,
                         .tallest = 1};
    take(&estimate);
    double width = measure_group(&estimate, 0);
    const char *text = estimate.first;
    if (*text == '\\' && estimate.tallest != 1) /* past the size that all of it has */
        text += strcspn(text, " ");
    text += strspn(text, " ");
    bool number = !text[strspn(text, digits)], stands = !text[strspn(text, standing)];
    double height = number ? 0.65 : strpbrk(text, "([/|") ? 0.75 : 0.7;
    double depth = !number && !stands ? 0.25 : strchr(text, '-') ? 0.08 : 0;
    *(label.flush == FLUSH_HANGING ? &depth : &height) += 1.2 * estimate.lines;
    *lines = estimate.lines + 1;
    return (LabelSize){greater(width, estimate.widest),
                       estimate.tallest * (height + estimate.extra_height),
                       estimate.tallest * depth, estimate.doubtful};
}

int label_line_count(Label label) {
    int lines = 1;
    if (label.text)
        estimate_size(label, &lines);
    return lines;
}

LabelSize measure_label(Ruler ruler, Label label) {
    LabelSize size = {0};
    if (!label.text || !*label.text || (ruler.size && ruler.size(ruler.context, label, &size)))
        return size;
    size = estimate_size(label, &(int){0});
    const char *word = font_size_word(label.font_size);
    for (size_t i = 0; i < COUNT_OF(SIZES) && *word; i++)
        if (text_among(word, strlen(word), SIZES[i].names))
            return (LabelSize){size.width * SIZES[i].width, size.height * SIZES[i].height,
                               size.depth * SIZES[i].height, size.doubtful};
    return size;
}
