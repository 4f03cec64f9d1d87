/* All that odfmp knows of one kind of curve, fill or mark. The kinds live in rooms of their own,
 * downstream of this one, and the caller hands their tables in. docs/method.md says how to add one.
 * A function that returns bool returns false after an error. */
#ifndef ODFMP_PLOT_KINDS_H
#define ODFMP_PLOT_KINDS_H

#include "scene/frame.h"

typedef struct Item Item;   /* plot/plot.h */
typedef struct Curve Curve; /* draw/canvas.h */

typedef struct {
    /* Evaluates the kind's own keys, and gives the series its function or its points. */
    bool (*read)(Plot *plot, Series *series);
    /* Tells the frame how far the curve reaches. A graph's domain is settled by then. */
    void (*reach)(Framing *framing, Series *series);
    /* Adds the ink, fills in the curve's trace and report, and says in it whether anything shows.
     */
    bool (*draw)(Canvas *canvas, Curve *curve);
    /* Why nothing shows, as the end of a message. */
    const char *(*absence)(Canvas *canvas, const Curve *curve);
    /* Its picture in the legend; NULL for a line with the curve's marker. */
    Shapes (*sample)(Canvas *canvas, const Curve *curve);
} CurveMethods;

/* Of a fill, a mark or a field. */
typedef struct {
    const char *name; /* in messages and the JSON */
    /* Widens the automatic range of x (0) or y (1) to take the item in. May be NULL. */
    bool (*reach)(Framing *framing, const Item *item, int axis);
    /* Adds its ink, captions and report. All curves are drawn by then. */
    bool (*draw)(Canvas *canvas, const Item *item);
} ItemMethods;

/* By Axes, CurveKind, FillKind, MarkKind and FieldKind. */
typedef struct {
    const AxesMethods *const *axes;
    const CurveMethods *const *curves;
    const ItemMethods *const *fills, *const *marks, *const *fields;
} Kinds;

#endif
