#include "picture/image.h"

#include <png.h>
#include <string.h>
#include <zlib.h>

#include "base/buffer.h"

/* Of a line of text; well within what TeX and MetaPost read at once. */
enum { LINE_BYTES = 120 };

/* Red, green, blue and opacity. */
static void palette_bytes(const Image *image, unsigned char bytes[SHADES + 1][4]) {
    for (int shade = 0; shade <= SHADES; shade++) {
        Color color = shade == NO_SHADE ? GREY(1) : image->palette[shade];
        double parts[] = {color.red, color.green, color.blue, shade != NO_SHADE};
        for (int i = 0; i < 4; i++)
            bytes[shade][i] = (unsigned char)lround(255 * parts[i]);
    }
}

static void put_base64(Buffer *out, const unsigned char *bytes, size_t count) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < count; i += 3) {
        uint32_t group = 0;
        char text[4] = {'=', '=', '=', '='};
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < count ? bytes[i + k] : 0);
        for (size_t k = 0; k < 4 && i + k <= count; k++)
            text[k] = digits[group >> (18 - 6 * k) & 63];
        buffer_add(out, text, sizeof text);
    }
}

const char *image_uri(Pool *pool, const Image *image) {
    unsigned char palette[SHADES + 1][4];
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->columns,
                     .height = (png_uint_32)image->rows,
                     .format = PNG_FORMAT_RGBA_COLORMAP,
                     .colormap_entries = SHADES + 1};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    unsigned char *bytes = POOL_NEW(pool, unsigned char, size);
    palette_bytes(image, palette);
    if (!png_image_write_to_memory(&png, bytes, &size, false, image->shades, 0, palette))
        pool_fail(pool);
    Buffer uri = {.pool = pool};
    buffer_put(&uri, "data:image/png;base64,");
    put_base64(&uri, bytes, size);
    pool_release(pool, bytes);
    return buffer_text(&uri);
}

static const char *in_hexadecimal(Pool *pool, const unsigned char *bytes, size_t count) {
    static const char digits[] = "0123456789ABCDEF";
    Buffer out = {.pool = pool};
    for (size_t i = 0; i < count; i++) {
        char text[] = {digits[bytes[i] / 16], digits[bytes[i] % 16], '\n'};
        buffer_add(&out, text, (i + 1) % LINE_BYTES || i + 1 == count ? 2 : 3);
    }
    return buffer_text(&out);
}

const char *image_deflated(Pool *pool, const Image *image, size_t first_row, size_t rows) {
    uLong count = (uLong)(rows * image->columns), size = compressBound(count);
    unsigned char *bytes = POOL_NEW(pool, unsigned char, size);
    if (compress(bytes, &size, image->shades + first_row * image->columns, count) != Z_OK)
        pool_fail(pool);
    const char *text = in_hexadecimal(pool, bytes, size);
    pool_release(pool, bytes);
    return text;
}

const char *image_palette(Pool *pool, const Image *image) {
    unsigned char palette[SHADES + 1][4], bytes[SHADES + 1][3];
    palette_bytes(image, palette);
    for (int shade = 0; shade <= SHADES; shade++)
        memcpy(bytes[shade], palette[shade], 3);
    return in_hexadecimal(pool, (const unsigned char *)bytes, sizeof bytes);
}

static bool are_alike(unsigned char a, unsigned char b, bool merged) {
    return merged ? (a == NO_SHADE) == (b == NO_SHADE) : a == b;
}

/* How many rows from that one on are alike. */
static size_t rows_alike(const Image *image, size_t row, bool merged) {
    const unsigned char *shades = image->shades + row * image->columns;
    size_t i = image->columns, end = (image->rows - row) * image->columns;
    while (i < end && are_alike(shades[i], shades[i - image->columns], merged))
        i++;
    return i / image->columns;
}

ImageBlocks image_blocks(Pool *pool, const Image *image, bool merged, size_t most) {
    ImageBlocks blocks = {0};
    for (size_t row = 0, rows = 0; row < image->rows && blocks.count <= most; row += rows) {
        const unsigned char *shades = image->shades + row * image->columns;
        rows = rows_alike(image, row, merged);
        for (size_t from = 0, to = 0; from < image->columns; from = to) {
            while (to < image->columns && are_alike(shades[to], shades[from], merged))
                to++;
            if (shades[from] != NO_SHADE)
                ARRAY_PUSH(pool, blocks, (ImageBlock){from, row, to - from, rows, shades[from]});
        }
    }
    if (blocks.count > most)
        ARRAY_RELEASE(pool, blocks);
    return blocks;
}
