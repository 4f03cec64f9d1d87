/* A rectangle of equal cells, too many to be drawn one by one. */
#ifndef ODFMP_PICTURE_IMAGE_H
#define ODFMP_PICTURE_IMAGE_H

#include "math/point.h"
#include "spec/color.h"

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

#endif
