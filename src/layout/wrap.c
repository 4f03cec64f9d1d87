#include "layout/wrap.h"

#include <string.h>

#include "label/tokens.h"

/* The lines are tried at so many lengths, from even to full. */
enum { TRIES = 8 };

typedef struct {
    size_t end;   /* the space after it, or the end of the text */
    double width; /* with that space, by the estimate: TeX is not asked about every word */
} WrappedWord;

typedef ARRAY(WrappedWord) Words;

/* It styles all that follows, or breaks the line itself. */
static bool keeps_whole(LabelToken token) {
    bool switches = token.kind == LABEL_COMMAND && (token.start[token.length] != '{' ||
                                                    label_token_is(token, "color begin fontsize"));
    return token.code == '\n' || (!token.depth && (switches || token.kind == LABEL_BREAK));
}

/* None if the label must stay whole. */
static Words words_of(Pool *pool, Label label) {
    Words words = {0};
    LabelTokens tokens = {.at = label.text, .verbatim = label.verbatim};
    for (const char *start = label.text; *start;) {
        LabelToken token = label_token_next(&tokens);
        if (keeps_whole(token))
            return (Words){0};
        if (token.kind != LABEL_END && (*token.start != ' ' || *tokens.at == ' ' || token.depth))
            continue;
        Label word = {.text = pool_text(pool, start, (size_t)(tokens.at - start)),
                      .verbatim = label.verbatim};
        ARRAY_PUSH(pool, words,
                   (WrappedWord){(size_t)(token.start - label.text),
                                 measure_label((Ruler){0}, word).width});
        start = tokens.at;
    }
    return words;
}

/* Returns the number of lines. Unless `text` is NULL, the breaks are made in it. */
static int fill_lines(Words words, double width, char *text) {
    int lines = 1;
    double used = words.items[0].width;
    for (size_t i = 1; i < words.count; i++) {
        bool full = used + words.items[i].width > width;
        used = (full ? 0 : used) + words.items[i].width;
        lines += full;
        if (full && text)
            text[words.items[i - 1].end] = '\n';
    }
    return lines;
}

Label wrap_label(const Sheet *sheet, Label label, double width) {
    double whole = sheet_label_size(sheet, label).x, estimated = 0;
    Words words = whole > width ? words_of(sheet->pool, label) : (Words){0};
    if (words.count < 2)
        return label;
    for (size_t i = 0; i < words.count; i++)
        estimated += words.items[i].width;
    double full = width / whole * estimated, chosen = full;
    int lines = fill_lines(words, full, NULL);
    for (int i = TRIES; i-- > 0;) {
        double shorter = estimated / lines + (full - estimated / lines) * i / TRIES;
        chosen = shorter < chosen && fill_lines(words, shorter, NULL) == lines ? shorter : chosen;
    }
    char *text = pool_text(sheet->pool, label.text, strlen(label.text));
    fill_lines(words, chosen, text);
    label.text = text;
    return label;
}
