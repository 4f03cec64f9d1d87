/* Bytes that grow at the end, always followed by a NUL. */
#ifndef ODFMP_BASE_BUFFER_H
#define ODFMP_BASE_BUFFER_H

#include <stdarg.h>

#include "base/pool.h"

/* To gcc for Windows, plain printf is Microsoft's, which odfmp does not use. */
#ifdef __clang__
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#endif

/* Starts as {.pool = pool}. */
typedef struct {
    Pool *pool;
    char *bytes;
    size_t length, capacity;
} Buffer;

void buffer_add(Buffer *buffer, const char *bytes, size_t length);
void buffer_put(Buffer *buffer, const char *text);
void buffer_char(Buffer *buffer, char byte);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* At most `decimals` (0 to 9) places, without exponent, trailing zeros or "-0". */
void buffer_decimal(Buffer *buffer, double value, int decimals);

/* The fewest digits that read back as `value`. */
void buffer_exact(Buffer *buffer, double value);

/* Shortens the buffer to `length`. */
void buffer_cut(Buffer *buffer, size_t length);

/* The contents; "" for an empty buffer. */
const char *buffer_text(const Buffer *buffer);

const char *text_format(Pool *pool, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
