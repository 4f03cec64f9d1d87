#include "base/buffer.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

static char *make_room(Buffer *buffer, size_t length) {
    buffer->bytes =
        array_grow(buffer->pool, buffer->bytes, &buffer->capacity, buffer->length + length + 1, 1);
    return buffer->bytes + buffer->length;
}

void buffer_add(Buffer *buffer, const char *bytes, size_t length) {
    char *end = make_room(buffer, length);
    if (length)
        memcpy(end, bytes, length);
    end[length] = '\0';
    buffer->length += length;
}

void buffer_put(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_char(Buffer *buffer, char byte) {
    buffer_add(buffer, &byte, 1);
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0)
        pool_fail(buffer->pool);
    (void)vsnprintf(make_room(buffer, (size_t)length), (size_t)length + 1, format, arguments);
    buffer->length += (size_t)length;
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_decimal(Buffer *buffer, double value, int decimals) {
    double scaled = fabs(value);
    double unit = 1;
    for (int i = 0; i < decimals; i++)
        unit *= 10;
    scaled = round(scaled * unit);
    if (!(scaled < 1e18)) {
        buffer_printf(buffer, "%.0f", value);
        return;
    }
    uint64_t digits = (uint64_t)scaled;
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    char text[32];
    char *start = text + sizeof text;
    for (int place = 0; digits || place <= decimals; place++, digits /= 10) {
        if (place == decimals && place > 0)
            *--start = '.';
        *--start = (char)('0' + digits % 10);
    }
    if (value < 0 && scaled > 0)
        *--start = '-';
    buffer_add(buffer, start, (size_t)(text + sizeof text - start));
}

void buffer_exact(Buffer *buffer, double value) {
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, value == 0 ? 0.0 : value);
        if (strtod(text, NULL) == value)
            break;
    }
    buffer_put(buffer, text);
}

void buffer_cut(Buffer *buffer, size_t length) {
    buffer->length = length;
    if (buffer->bytes)
        buffer->bytes[length] = '\0';
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->bytes ? buffer->bytes : "";
}

const char *text_format(Pool *pool, const char *format, ...) {
    Buffer buffer = {.pool = pool};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&buffer, format, arguments);
    va_end(arguments);
    return buffer_text(&buffer);
}
