/* A tree of plain data. A figure is described once as such a tree, which templates see as Lua
 * tables and `-f json` prints. */
#ifndef ODFMP_BASE_VALUE_H
#define ODFMP_BASE_VALUE_H

#include "base/buffer.h"

typedef enum { VALUE_FLAG, VALUE_NUMBER, VALUE_TEXT, VALUE_LIST, VALUE_MAP, VALUE_PAIRS } ValueKind;

typedef struct Value {
    Pool *pool;
    ValueKind kind;
    const char *key; /* within a map */
    double number;   /* also a flag's 0 or 1 */
    const char *text;
    const double *pairs; /* x, y, x, y, ...: a list of two-number lists, kept flat */
    size_t pair_count;
    int decimals; /* of the pairs, in JSON */
    struct Value *first, *last, *next;
} Value;

Value *value_root(Pool *pool);

/* Each appends to a list (key NULL) or a map. Texts and pairs are not copied. */
Value *value_list(Value *parent, const char *key);
Value *value_map(Value *parent, const char *key);
void value_flag(Value *parent, const char *key, bool flag);
void value_number(Value *parent, const char *key, double number);
void value_text(Value *parent, const char *key, const char *text); /* nothing if text is NULL */
void value_numbers(Value *parent, const char *key, const double *numbers, size_t count);
void value_pairs(Value *parent, const char *key, const double *pairs, size_t count, int decimals);

void value_write_json(const Value *value, Buffer *out);

#endif
