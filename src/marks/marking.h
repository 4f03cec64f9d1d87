/* What the kinds of mark share. `values` are in the plot's units; other points are on the page. */
#ifndef ODFMP_MARKS_MARKING_H
#define ODFMP_MARKS_MARKING_H

#include "draw/locate.h"

/* The usual paints of a marker, of a line that is constructed, and of one that guides the eye. */
#define MARK_DOT paint_stroke(BLACK, 0.8 * BP_PER_PT, DASH_SOLID)
#define MARK_LINE paint_stroke(BLACK, 0.5 * BP_PER_PT, DASH_SOLID)
#define MARK_GUIDE paint_stroke(GREY(0.35), HAIRLINE, DASH_DASHED)

/* A mark while it is drawn. */
typedef struct {
    Canvas *canvas;
    const Item *item;
    const MarkSpec *spec;
    const Curve *curves[2]; /* those that it names, or NULL */
    Paint paint;
    Caption caption; /* its label, without a place */
    MarkReport report;
    bool warned;
} Marking;

/* The `reach` of a kind that is given by points. */
bool marking_reach(Framing *framing, const Item *item, int axis);

/* Evaluates the keys that all marks have; the style changes `paint`. False after an error. */
bool marking_begin(Canvas *canvas, const Item *item, Paint paint, Marking *marking);

/* Adds the report, and warns if it has no points, unless there was a warning already. `sought`
 * points are found, not given. */
void marking_end(const Marking *marking, bool sought);

bool marking_shows(const Marking *marking, Point at);

/* The point of its curve that `text` means, and the parameter there. False after an error, which
 * says that the curve has no such mark there. */
bool marking_locate(const Marking *marking, Snippet text, Site *site, double *t);

/* A direction at a point, from the plot's units to a unit vector on the page; never to the left. */
Point marking_heading(const Marking *marking, Point value, Point direction);

/* A point of the page in the plot's units; zero where rounding has left it a hair beside that. */
Point marking_value_at(const Canvas *canvas, Point page);

/* Adds its label beside a point, or anywhere from there to another, keeping `radius` clear. */
void marking_add_caption(Marking *marking, Point value, Point from, Point to, double radius);

/* The side that lies most nearly in this direction. */
Side side_toward(Point way);

/* The spec's marker at those points that show; or else `usual`, which leaves an open dot open.
 * Returns how far it reaches. */
double marking_add_markers(Marking *marking, Points values, Marker usual, Paint paint);

/* Marks, reports and labels those points that show. */
void marking_add_points(Marking *marking, Points values, Marker usual);

/* Strokes what shows of the path, and returns that. Arrows end at its very ends, if those show. */
Paths marking_add_stroke(Marking *marking, Path path);

/* A labelled line across the window, or across its domain on `axis`. It is reported by the point
 * `through`. The label gives the values `named`, or without them those of the line's end. False
 * after an error. */
bool marking_add_line(Marking *marking, Point through, Point heading, int axis, const Point *named);

#endif
