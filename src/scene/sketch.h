/* What drawing hands to layout: one plot's ink, and its labels, which have no size or place yet.
 * Nothing in it needs Lua, so it can be laid out again at little cost. */
#ifndef ODFMP_SCENE_SKETCH_H
#define ODFMP_SCENE_SKETCH_H

#include "scene/frame.h"

/* A label that wants a place beside a point, or anywhere along a line. */
typedef struct {
    Label label;
    Point from, to;
    double gap;
    int side; /* a Side, or UNSET for the emptiest */
    bool colored;
    Color color;
    unsigned sides; /* a bit for each Side that it may choose; 0 for all */
    double angle;   /* as for a note */
    bool sloped;    /* its sides turn with it, so that SIDE_TOP is above its baseline */
    bool clings;    /* only ink moves it from `from`, or if it is sloped from the middle */
    bool lined;     /* above or below, its baseline does not depend on its letters */
    bool stacks;    /* it makes way for earlier texts, as the next line would */
    bool turns;     /* it may stand upright if it has no room */
    double pen;     /* the width of the solid line from `from` to `to` that it names, or 0 */
    Backing backing;

    /* Other places, should there be no room at its own; one at SIDE_CENTER does not count. */
    struct {
        Point at;
        int side;
    } spares[2];

    /* With a pen of some width, an arrow leads from the label to `target`. */
    Paint leader;
    Point target;
    double bend; /* of that arrow, in degrees */
    bool roams;  /* the label may stand anywhere; `from` and `to` are the target */
} Caption;

typedef ARRAY(Caption) Captions;

/* A brace, which layout may move in the direction of its cusp. */
typedef struct {
    const Path *outline; /* of one of the shapes */
    Point out;
    size_t caption; /* from 1; or 0 */
} Overhang;

/* A place on an axis that a mark names, and that becomes a tick. */
typedef struct {
    int axis;
    Tick tick;
    bool numeral; /* its label is just its value, so it is written as the axis writes its own */
} Foot;

typedef struct Sketch {
    const Spec *spec;
    Frame frame;
    int decimals;
    double font_size;
    Shapes shapes;
    Paint grid;
    Captions captions;
    ARRAY(Overhang) braces;
    ARRAY(Foot) feet;
    LegendEntries entries;
    size_t legend_columns; /* 0 if they are left to layout */
    CurveReports curves;
    MarkReports marks;
    FillReports fills;
    FieldReports fields;
    Point legend_at; /* if the spec gives a point */
    ARRAY(struct Sketch) insets;
    Point origin; /* of an inset's plot area, in that of its plot */
} Sketch;

/* All the plots of one spec. */
typedef struct Sketches {
    const Spec *spec;
    Sketch *items;
    size_t count;
    size_t columns;        /* 0 without `panels` */
    size_t legend_columns; /* of the whole figure's legend, or 0 */

    /* The same figure for the `slides` of each, which lack some of its surfaces. */
    ARRAY(struct Sketches) variants;
    Slides slides;
} Sketches;

#endif
