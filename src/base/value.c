#include "base/value.h"

#include <math.h>

#include "base/text.h"

Value *value_root(Pool *pool) {
    Value *value = POOL_NEW(pool, Value, 1);
    *value = (Value){.pool = pool, .kind = VALUE_MAP};
    return value;
}

static Value *append(Value *parent, const char *key, ValueKind kind) {
    Value *value = value_root(parent->pool);
    value->kind = kind;
    value->key = key;
    *(parent->last ? &parent->last->next : &parent->first) = value;
    parent->last = value;
    return value;
}

Value *value_list(Value *parent, const char *key) {
    return append(parent, key, VALUE_LIST);
}

Value *value_map(Value *parent, const char *key) {
    return append(parent, key, VALUE_MAP);
}

void value_flag(Value *parent, const char *key, bool flag) {
    append(parent, key, VALUE_FLAG)->number = flag;
}

void value_number(Value *parent, const char *key, double number) {
    append(parent, key, VALUE_NUMBER)->number = number;
}

void value_text(Value *parent, const char *key, const char *text) {
    if (text)
        append(parent, key, VALUE_TEXT)->text = text;
}

void value_numbers(Value *parent, const char *key, const double *numbers, size_t count) {
    Value *list = value_list(parent, key);
    for (size_t i = 0; i < count; i++)
        value_number(list, NULL, numbers[i]);
}

void value_pairs(Value *parent, const char *key, const double *pairs, size_t count, int decimals) {
    Value *value = append(parent, key, VALUE_PAIRS);
    value->pairs = pairs;
    value->pair_count = count;
    value->decimals = decimals;
}

static void write_string(const char *text, Buffer *out) {
    buffer_char(out, '"');
    while (*text) {
        uint32_t code = utf8_next(&text);
        if (code == '"' || code == '\\')
            buffer_char(out, '\\');
        if (code < ' ')
            buffer_printf(out, "\\u%04x", code);
        else
            utf8_put(out, code == UTF8_INVALID ? 0xFFFD : code);
    }
    buffer_char(out, '"');
}

static void write_pairs(const Value *value, Buffer *out) {
    buffer_char(out, '[');
    for (size_t i = 0; i < value->pair_count; i++) {
        buffer_put(out, i ? ", [" : "[");
        buffer_decimal(out, value->pairs[2 * i], value->decimals);
        buffer_put(out, ", ");
        buffer_decimal(out, value->pairs[2 * i + 1], value->decimals);
        buffer_char(out, ']');
    }
    buffer_char(out, ']');
}

static void write_value(const Value *value, int depth, Buffer *out);

/* A collection of scalars takes one line; any other, a line for each member. */
static void write_members(const Value *value, int depth, Buffer *out) {
    bool flat = true;
    for (const Value *member = value->first; member; member = member->next)
        flat = flat && member->kind <= VALUE_TEXT;
    buffer_char(out, value->kind == VALUE_MAP ? '{' : '[');
    for (const Value *member = value->first; member; member = member->next) {
        if (!flat)
            buffer_printf(out, "\n%*s", depth + 1, "");
        if (value->kind == VALUE_MAP) {
            write_string(member->key, out);
            buffer_put(out, ": ");
        }
        write_value(member, depth + 1, out);
        if (member->next)
            buffer_put(out, flat ? ", " : ",");
    }
    if (!flat)
        buffer_printf(out, "\n%*s", depth, "");
    buffer_char(out, value->kind == VALUE_MAP ? '}' : ']');
}

static void write_value(const Value *value, int depth, Buffer *out) {
    if (value->kind == VALUE_FLAG)
        buffer_put(out, value->number != 0 ? "true" : "false");
    else if (value->kind == VALUE_NUMBER && isfinite(value->number))
        buffer_exact(out, value->number);
    else if (value->kind == VALUE_NUMBER)
        buffer_put(out, "null");
    else if (value->kind == VALUE_TEXT)
        write_string(value->text, out);
    else if (value->kind == VALUE_PAIRS)
        write_pairs(value, out);
    else
        write_members(value, depth, out);
}

void value_write_json(const Value *value, Buffer *out) {
    write_value(value, 0, out);
    buffer_char(out, '\n');
}
