/* What the kinds of field share: a vector at each point of the page, and light ink below the axes.
 */
#ifndef ODFMP_FIELDS_FIELD_H
#define ODFMP_FIELDS_FIELD_H

#include "draw/canvas.h"

enum { MOST_FIELD_CELLS = 10000 };

typedef struct {
    Canvas *canvas;
    const Item *item;
    Formula *formulas[2]; /* a slope has only the second */
    double spacing;
    size_t cells[2]; /* of a grid of about that spacing, which fills the plot area */
    Shape lines, heads;
} Field;

/* `spacing` is the default, in em. False after an error. */
bool field_begin(Canvas *canvas, const Item *item, double spacing, Field *field);

/* On the page, whatever the units and scales. Not finite where the field is undefined. */
Point field_at(const Field *field, Point page);

/* Likewise, of length 1; NaN also where the field vanishes. */
Point field_heading(const Field *field, Point page);

Point field_cell_centre(const Field *field, size_t index);

/* The usual length of an arrowhead. */
double field_head_length(const Field *field);

void field_add_head(Field *field, Point tip, Point heading, double length);

/* Hands the ink to the sketch. */
bool field_end(Field *field);

#endif
