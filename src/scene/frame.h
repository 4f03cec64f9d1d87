/* The window on a plot's plane, and all that odfmp knows of its kind of axes. The kinds live in the
 * room `axes`, downstream of all who call them. docs/method.md says how to add one. */
#ifndef ODFMP_SCENE_FRAME_H
#define ODFMP_SCENE_FRAME_H

#include "math/piece.h"
#include "scene/scene.h"
#include "spec/spec.h"

typedef struct ColorAxis ColorAxis; /* scene/colors.h */
typedef struct Plot Plot;           /* plot/plot.h */
typedef struct Series Series;       /* likewise */
typedef struct Framing Framing;     /* plot/frame.h */
typedef struct Ranging Ranging;     /* plot/settle.h */
typedef struct Canvas Canvas;       /* draw/canvas.h */
typedef struct Space Space;         /* surfaces/space.h */
typedef struct Sheet Sheet;         /* layout/sheet.h */

/* How an automatic range ends at a value. */
typedef enum {
    END_EXACT, /* stays where it is: given, tight, or the end of a graph's domain */
    END_SNUG,  /* goes on to a tick, without air */
    END_AIRY,  /* gets a little air, and goes on to a tick */
    END_CUT,   /* the curve goes on to a pole, so any labelled tick nearby will do */
} EndKind;

/* One step toward the ranges. All panels take it before any takes the next. */
typedef bool RangingStep(Ranging *ranging);

/* A function that returns bool returns false after an error, but for `on_edge`. */
typedef struct {
    /* The plot area is the whole view, and x and y run along its sides. Bars, bands, strips under a
     * graph and labels in the corners need that. */
    bool rectangular;
    CurveKind implied; /* what a bare formula in a fill is */
    int values;        /* the axis that a graph's values are read from */

    /* Fits the plot area into the spec's size, before any curve is read. May be NULL. */
    bool (*open)(Plot *plot);

    /* The ranges: reads what is given, takes in what plot/frame.h is told, and settles them. */
    RangingStep *read_ranges;
    void (*include)(Framing *framing, int axis, double value, EndKind kind);
    void (*include_point)(Framing *framing, Point point, EndKind sides);
    void (*survey)(Framing *framing, Series *series);
    RangingStep *const *steps; /* up to a NULL */

    /* The plot area: see draw/canvas.h and draw/cut.h. `clamp` may replace the curve. */
    double (*outside)(const View *view, Point page);
    Samples (*cut)(const Canvas *canvas, double tolerance, PageCurve curve, Samples samples);
    Samples (*clamp)(const Canvas *canvas, PageCurve *curve, Samples samples);
    bool (*on_edge)(const Canvas *canvas, const Cubic *segment);

    /* Puts a point's own coordinates, other than ${x} and ${y}, into a label. May be NULL. */
    Label (*read_out)(const Plot *plot, Label label, Point value);

    /* Adds the lines and labels of the axes, before or after the sketch's ink. Either may be NULL.
     */
    void (*draw_before_ink)(Sheet *sheet);
    void (*draw_after_ink)(Sheet *sheet);
} AxesMethods;

/* An axis whose range is settled and whose keys are evaluated, but which has no ticks yet. */
typedef struct {
    const AxisSpec *spec; /* NULL if the plot has no such axis */
    double range[2];      /* from, to */
    double round_step;    /* between ticks, where the choice of the range has settled that; or 0 */
    double step;          /* of TICKS_STEP */
    Numbers listed;       /* where each of the spec's ticks stands */
    int decimals;         /* or UNSET */
    double angle;         /* of the tick labels, in degrees */
    Label label;
    double label_angle; /* in degrees; NaN for the usual one */
    Numbers converted;  /* of a second scale: its values at even steps from end to end of the frame,
                           which are monotone; only the two ends may be infinite */
} AxisPlan;

typedef struct {
    const AxesMethods *kind;
    AxisPlan axes[AXIS_COUNT];
    View view;
    Scale second;                    /* of the second y axis */
    ARRAY(const ColorAxis *) colors; /* in place of axes[AXIS_COLOR]: there may be several */
    bool equal;                      /* x and y have the same unit */
    Space *space;                    /* of a plot in space; otherwise NULL */
} Frame;

/* Of what is on the first or the second y axis. */
static inline View frame_view(const Frame *frame, bool second) {
    View view = frame->view;
    view.scales[1] = second ? frame->second : view.scales[1];
    return view;
}

#endif
