/* Small questions about UTF-8 strings. Nothing here depends on the locale. */
#ifndef ODFMP_BASE_TEXT_H
#define ODFMP_BASE_TEXT_H

#include <stdint.h>

#include "base/buffer.h"

#define UTF8_INVALID UINT32_MAX

static inline bool char_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool char_is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool char_is_word(char c) {
    return char_is_letter(c) || char_is_digit(c) || c == '_';
}

static inline bool char_in(char c, const char *set) {
    for (; *set; set++)
        if (*set == c)
            return true;
    return false;
}

/* Whether the byte continues a UTF-8 character. */
static inline bool char_is_trail(char c) {
    return ((unsigned char)c & 0xC0) == 0x80;
}

/* It would act on a terminal, or on TeX. */
static inline bool code_is_control(uint32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || code == UTF8_INVALID;
}

/* Reads one character of a terminated string and moves past it, or past one invalid byte. */
uint32_t utf8_next(const char **text);
void utf8_put(Buffer *buffer, uint32_t code);

/* Either may be NULL, which is the same only as NULL. */
bool text_same(const char *a, const char *b);

/* How many letters it starts with. */
size_t text_letters(const char *text);

bool text_starts(const char *text, const char *start);

/* Ignores letter case. */
bool text_ends(const char *text, const char *end);

/* Equal but for letter case and the choice of '-', '_' or ' ' between words. */
bool text_alike(const char *a, const char *b);

bool text_is_identifier(const char *text);

/* Whether the first `length` bytes of `word` are one of the words in `list`, parted by spaces. */
bool text_among(const char *word, size_t length, const char *list);

/* Whether `name` stands in the text as a whole word. */
bool text_mentions(const char *text, const char *name);

/* A copy without white space at either end. */
char *text_trim(Pool *pool, const char *text, size_t length);

const char *text_replace(Pool *pool, const char *text, const char *from, const char *to);

/* FNV-1a: a fingerprint, not a defence. */
uint64_t text_hash(const char *text);
uint64_t bytes_hash(const char *bytes, size_t length);

/* Finds what a mistyped word meant. Starts as {.word = word}; `best` stays NULL if none is near. */
typedef struct {
    const char *word, *best;
    size_t distance;
} Suggestion;

/* How many edits lead from the word to the candidate; completing it counts as one. */
size_t text_distance(const char *word, const char *candidate);

void suggestion_offer(Suggestion *suggestion, const char *candidate);

#endif
