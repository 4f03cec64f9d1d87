/* One sketch on its way to a scene: what the steps of layout share. It knows the size of labels. */
#ifndef ODFMP_LAYOUT_SHEET_H
#define ODFMP_LAYOUT_SHEET_H

#include "label/measure.h"
#include "layout/quad.h"
#include "layout/spacing.h"
#include "scene/sketch.h"

struct Sheet {
    Pool *pool;
    Diag *diag; /* for warnings; layout does not fail */
    Ruler ruler;
    const Sketch *sketch;
    const Spec *spec;
    Scene *scene;
};

/* Width and whole height, in bp. */
Point sheet_label_size(const Sheet *sheet, Label label);

/* Its own box with its backing, where every output puts it. */
Quad note_quad(const Note *note, LabelSize size, double em);
Quad sheet_note_quad(const Sheet *sheet, const Note *note);

/* Adds points that lie about `step` apart along the path, after its start. */
void path_add_stops(Pool *pool, const Path *path, double step, Points *stops);

/* How far the ink of a stamped shape reaches from each of its places. */
double stamp_radius(const Shape *shape);

/* The chords of all their segments together: nearly their length. */
double chords_length(Paths paths);

/* The direction in which a side lies, with components of -1, 0 or 1. */
Point side_direction(Side side);

/* A note that stands `gap` away from a point, on one side of it. */
Note note_beside(Label label, Point at, Side side, double gap);

/* The same for a caption, with its colour, angle and backing. */
Note note_of_caption(const Caption *caption, Point at, Side side);

#endif
