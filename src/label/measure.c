#include "label/measure.h"

#include <string.h>

#include "base/text.h"
#include "math/point.h"

/* Widths are in em. */
typedef struct {
    const char *at;
    bool math, verbatim;
    bool after_operand; /* so a sign is binary, and gets space */
    double widest, extra_height;
    int lines;
} Ruling;

static double character_width(const Ruling *ruling, uint32_t code) {
    char c = code < 0x80 ? (char)code : 'o';
    if (c == ' ')
        return ruling->math ? 0 : 0.34;
    if (char_in(c, "+-") && ruling->math)
        return ruling->after_operand ? 1.23 : 0.78;
    if (char_in(c, "=<>"))
        return ruling->math ? 1.34 : 0.78;
    if (char_is_digit(c) || c == '/')
        return 0.5;
    if (char_in(c, ".,;:!|'iljI"))
        return ruling->math && c != '.' ? 0.38 : 0.3;
    if (char_in(c, "()[]tr-"))
        return 0.4;
    return char_in(c, "mwMW%") ? 0.87 : c >= 'A' && c <= 'Z' ? 0.75 : ruling->math ? 0.57 : 0.51;
}

static double measure_item(Ruling *ruling, int depth);

static double measure_command(Ruling *ruling, int depth) {
    const char *name = ruling->at;
    while (char_is_letter(*ruling->at))
        ruling->at++;
    size_t length = (size_t)(ruling->at - name);
    if (!length) {
        ruling->at += *name != '\0';
        return char_in(*name, ",;: ") ? 0.25 : char_in(*name, "'`^\"~!") ? 0 : 0.8;
    }
    if (text_among(name, length, "frac tfrac dfrac binom")) {
        double above = measure_item(ruling, depth + 1), below = measure_item(ruling, depth + 1);
        ruling->extra_height = greater(ruling->extra_height, *name == 'd' ? 1.2 : 0.35);
        return (*name == 'd' ? 1 : 0.8) * greater(above, below) + 0.25;
    }
    if (text_among(
            name, length,
            "sin cos tan sinh cosh tanh arcsin arccos arctan exp log ln lim max min cot sec csc"))
        return 0.45 * (double)length + 0.3;
    if (text_among(name, length, "le leq ge geq ne approx to sim in times pm sum quad")) {
        ruling->after_operand = false;
        return 1.3;
    }
    bool invisible =
        text_starts(name, "text") || text_starts(name, "math") ||
        text_among(name, length,
                   "left right big hat bar vec dot tilde emph operatorname rm bf it small");
    ruling->after_operand = true;
    return invisible ? 0 : text_among(name, length, "sqrt infty int") ? 0.95 : 0.62;
}

/* The length of the line break that stands next, or 0. */
static size_t break_at(const Ruling *ruling) {
    if (*ruling->at == '\n' || ruling->verbatim)
        return *ruling->at == '\n';
    size_t length = 1;
    while (*ruling->at == '\\' && char_is_letter(ruling->at[length]))
        length++;
    length += text_starts(ruling->at, "\\\\");
    if (!text_among(ruling->at, length, "\\\\ \\newline \\linebreak \\par"))
        return 0;
    return length + strspn(ruling->at + length, " \n");
}

/* Up to the end of the group or the text. */
static double measure_group(Ruling *ruling, int depth) {
    double width = 0;
    while (*ruling->at && (*ruling->at != '}' || !depth)) {
        size_t line_break = break_at(ruling);
        if (line_break && (!depth || !ruling->math)) {
            ruling->at += line_break;
            ruling->lines += *ruling->at != '\0';
            ruling->widest = greater(ruling->widest, width);
            width = 0;
        } else {
            width += measure_item(ruling, depth);
        }
    }
    ruling->at += *ruling->at == '}';
    return width;
}

static double measure_item(Ruling *ruling, int depth) {
    if (!*ruling->at)
        return 0;
    uint32_t code = utf8_next(&ruling->at);
    if (!ruling->verbatim && depth < 20) {
        if (code == '\\')
            return measure_command(ruling, depth);
        if (code == '{')
            return measure_group(ruling, depth + 1);
        if (code == '$') {
            ruling->math = !ruling->math;
            ruling->after_operand = false;
            return 0;
        }
        if (ruling->math && (code == '^' || code == '_')) {
            ruling->after_operand = false;
            ruling->extra_height = greater(ruling->extra_height, 0.1);
            return 0.8 * measure_item(ruling, depth + 1) + 0.05;
        }
    }
    double width = character_width(ruling, code);
    if (code != ' ')
        ruling->after_operand = code >= 0x80 || !char_in((char)code, "+-=<>(,");
    return width;
}

/* Numbers are neither as high nor as deep as a line of text. */
static LabelSize estimate(Label label) {
    Ruling ruling = {.at = label.text, .verbatim = label.verbatim};
    double width = measure_group(&ruling, 0);
    bool number = !label.text[strspn(label.text, "$0123456789.-")];
    double height = number ? 0.65 : strpbrk(label.text, "([/|") ? 0.75 : 0.7;
    bool stands =
        !label
             .text[strspn(label.text, "$0123456789. abcdehiklmnorstuvwxzABCDEFGHIKLMNOPRSTUVWXYZ")];
    double depth = !number && !stands ? 0.25 : strchr(label.text, '-') ? 0.08 : 0;
    *(label.flush == FLUSH_HANGING ? &depth : &height) += 1.2 * ruling.lines;
    return (LabelSize){greater(width, ruling.widest), height + ruling.extra_height, depth};
}

int label_line_count(Label label) {
    Ruling ruling = {.at = label.text ? label.text : "", .verbatim = label.verbatim};
    measure_group(&ruling, 0);
    return ruling.lines + 1;
}

LabelSize measure_label(Ruler ruler, Label label) {
    LabelSize size = {0, 0, 0};
    if (!label.text || !*label.text || (ruler.size && ruler.size(ruler.context, label, &size)))
        return size;
    return estimate(label);
}
