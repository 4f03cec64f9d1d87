#include "emit/images.h"

#include "base/text.h"

/* A string of PostScript holds 65535 bytes. More blocks than these are too slow to draw, or to clip
 * to.
 */
enum { STRIP_BYTES = 60000, MOST_BLOCKS = 40000, MOST_WINDOWS = 5000 };

static double x_of(const Image *image, size_t column) {
    return point_mix(image->box.low, image->box.high, (double)column / (double)image->columns).x;
}

static double y_of(const Image *image, size_t row) {
    return point_mix(image->box.high, image->box.low, (double)row / (double)image->rows).y;
}

/* Each reaches a few rows under the next, so that no seam shows. */
static void add_strips(const Image *image, Value *list) {
    size_t most = STRIP_BYTES / image->columns, shared = (most + 7) / 8;
    for (size_t row = 0, rows = 0; row + rows < image->rows;) {
        row += rows - (rows ? shared : 0);
        rows = image->rows - row < most ? image->rows - row : most;
        Value *strip = value_map(list, NULL);
        value_number(strip, "rows", (double)rows);
        value_number(strip, "top", y_of(image, row));
        value_number(strip, "bottom", y_of(image, row + rows));
        value_text(strip, "data", image_deflated(list->pool, image, row, rows));
    }
}

/* As text, which takes far less memory than so many tables. */
static const char *list_blocks(Pool *pool, ImageBlocks blocks) {
    Buffer out = {.pool = pool};
    for (const ImageBlock *block = blocks.items; block < ARRAY_END(blocks); block++)
        buffer_printf(&out, "%zu,%zu,%zu,%zu,%d\n", block->column, block->row, block->columns,
                      block->rows, block->shade);
    return blocks.count ? buffer_text(&out) : NULL;
}

void images_describe(const Image *image, Value *map) {
    Pool *pool = map->pool;
    Box box = image->box;
    const char *uri = image_uri(pool, image);
    value_numbers(map, "low", (double[]){box.low.x, box.low.y}, 2);
    value_numbers(map, "high", (double[]){box.high.x, box.high.y}, 2);
    value_number(map, "columns", (double)image->columns);
    value_number(map, "rows", (double)image->rows);
    value_text(map, "uri", uri);
    value_number(map, "fingerprint", (double)(text_hash(uri) % 1000000000));
    value_text(map, "palette", image_palette(pool, image));
    add_strips(image, value_list(map, "strips"));
    value_text(map, "blocks", list_blocks(pool, image_blocks(pool, image, false, MOST_BLOCKS)));
    ImageBlocks windows = image_blocks(pool, image, true, MOST_WINDOWS);
    Value *list = value_list(map, "windows");
    for (const ImageBlock *at = windows.items; at < ARRAY_END(windows); at++)
        value_numbers(list, NULL,
                      (double[]){x_of(image, at->column), y_of(image, at->row + at->rows),
                                 x_of(image, at->column + at->columns), y_of(image, at->row)},
                      4);
}
