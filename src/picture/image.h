/* A rectangle of equal cells, too many to be drawn one by one. */
#ifndef ODFMP_PICTURE_IMAGE_H
#define ODFMP_PICTURE_IMAGE_H

#include <stdint.h>

#include "base/style.h"
#include "math/point.h"

/* Colours that the eye cannot tell apart share one of so many shades. One more fits into a byte. */
enum { SHADES = 255, NO_SHADE = SHADES };

typedef struct {
    Box box; /* on the page */
    size_t columns, rows;
    unsigned char *shades; /* row by row from the top; a cell with NO_SHADE is left blank */
    Color palette[SHADES];
} Image;

static inline Point image_cell_centre(const Image *image, size_t column, size_t row) {
    Point size = point_sub(image->box.high, image->box.low);
    return (Point){image->box.low.x + size.x * ((double)column + 0.5) / (double)image->columns,
                   image->box.high.y - size.y * ((double)row + 0.5) / (double)image->rows};
}

/* As a PNG in a data URI. */
const char *image_uri(Pool *pool, const Image *image);

/* The shades of some rows, deflated, in lines of hexadecimal digits. */
const char *image_deflated(Pool *pool, const Image *image, size_t first_row, size_t rows);

/* Red, green and blue of each shade, likewise but not deflated; that of NO_SHADE is white. */
const char *image_palette(Pool *pool, const Image *image);

/* A rectangle of pixels that are alike. */
typedef struct {
    size_t column, row, columns, rows;
    unsigned char shade;
} ImageBlock;

typedef ARRAY(ImageBlock) ImageBlocks;

/* The pixels that are not blank, from the top left: in blocks of one shade, or with `merged` of
 * any. None if that takes more than `most`. */
ImageBlocks image_blocks(Pool *pool, const Image *image, bool merged, size_t most);

#endif
