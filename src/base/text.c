#include "base/text.h"

#include <string.h>
#include <strings.h>

uint32_t utf8_next(const char **text) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const char *start = (*text)++;
    uint32_t code = (unsigned char)*start;
    if (code < 0x80)
        return code;
    if (code < 0xC0 || code > 0xF4)
        return UTF8_INVALID;
    int more = code < 0xE0 ? 1 : code < 0xF0 ? 2 : 3;
    code &= 0x3FU >> more;
    for (int i = 1; i <= more; i++) {
        if (!char_is_trail(start[i]))
            return UTF8_INVALID;
        code = code << 6 | ((unsigned char)start[i] & 0x3FU);
    }
    if (code < least[more] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return UTF8_INVALID;
    *text += more;
    return code;
}

void utf8_put(Buffer *buffer, uint32_t code) {
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    buffer_char(buffer, (char)(lead[more] | code >> (6 * more)));
    while (more--)
        buffer_char(buffer, (char)(0x80 | (code >> (6 * more) & 0x3F)));
}

bool text_same(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

size_t text_letters(const char *text) {
    size_t length = 0;
    while (char_is_letter(text[length]))
        length++;
    return length;
}

bool text_starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

bool text_ends(const char *text, const char *end) {
    size_t length = strlen(text), tail = strlen(end);
    return length >= tail && strcasecmp(text + length - tail, end) == 0;
}

static int fold(char c) {
    if (c == '_' || c == ' ')
        return '-';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool text_alike(const char *a, const char *b) {
    for (; *a && fold(*a) == fold(*b); a++)
        b++;
    return !*a && !*b;
}

bool text_among(const char *word, size_t length, const char *list) {
    for (const char *at = list; *at; at += strcspn(at, " "), at += *at == ' ')
        if (strcspn(at, " ") == length && strncmp(at, word, length) == 0)
            return true;
    return false;
}

bool text_is_identifier(const char *text) {
    if (!*text || char_is_digit(*text))
        return false;
    while (char_is_word(*text))
        text++;
    return !*text;
}

bool text_mentions(const char *text, const char *name) {
    for (const char *at = text; *name && (at = strstr(at, name)); at++)
        if ((at == text || !char_is_word(at[-1])) && !char_is_word(at[strlen(name)]))
            return true;
    return false;
}

char *text_trim(Pool *pool, const char *text, size_t length) {
    for (; length && char_in(*text, " \t\n"); length--)
        text++;
    while (length && char_in(text[length - 1], " \t\n"))
        length--;
    return pool_text(pool, text, length);
}

const char *text_replace(Pool *pool, const char *text, const char *from, const char *to) {
    if (!strstr(text, from))
        return text;
    Buffer out = {.pool = pool};
    for (const char *hit; (hit = strstr(text, from)); text = hit + strlen(from)) {
        buffer_add(&out, text, (size_t)(hit - text));
        buffer_put(&out, to);
    }
    buffer_put(&out, text);
    return buffer_text(&out);
}

uint64_t bytes_hash(const char *bytes, size_t length) {
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001B3);
    return hash;
}

uint64_t text_hash(const char *text) {
    return bytes_hash(text, strlen(text));
}

enum { LONGEST_WORD = 32 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Edits from a to b, where swapping two neighbours is one edit. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

size_t text_distance(const char *word, const char *candidate) {
    size_t m = strlen(word), n = strlen(candidate);
    if (m > LONGEST_WORD || n > LONGEST_WORD)
        return m + n;
    size_t distance = edit_distance(word, m, candidate, n);
    return m >= 3 && text_starts(candidate, word) ? smaller(distance, 1) : distance;
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t m = strlen(suggestion->word), n = strlen(candidate);
    size_t distance = text_distance(suggestion->word, candidate);
    if (distance > (m + 1) / 3)
        return;
    /* Ties go to the shorter completion, then by the alphabet, so the order of offers does not
     * matter. */
    const char *best = suggestion->best;
    bool by_length = best && strlen(best) != n && text_starts(best, suggestion->word) &&
                     text_starts(candidate, suggestion->word);
    if (!best || distance < suggestion->distance ||
        (distance == suggestion->distance &&
         (by_length ? n < strlen(best) : strcmp(candidate, best) < 0))) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
