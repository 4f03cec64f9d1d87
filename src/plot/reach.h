/* One axis on its way to a range: what is given, and what all that is on it asks for. */
#ifndef ODFMP_PLOT_REACH_H
#define ODFMP_PLOT_REACH_H

#include "plot/plot.h"
#include "plot/range.h"

typedef struct {
    const AxisSpec *spec; /* NULL if the plot has no such axis */
    Interval given;       /* an automatic end is infinite */
    Interval anchors;     /* that the default domain must hold; may be empty */
    bool reversed, tight;
    bool firm;   /* equal units shrink the page, and do not widen this range */
    bool shared; /* by several panels */
    RangeWish wish;
    double drawn; /* the width of the curves alone */

    bool settled;
    Interval range;
    double step; /* that the range was chosen for, or 0 */
} Reach;

/* `length` is the axis's on the page. */
bool reach_read(const Plot *plot, int axis, double length, Reach *reach);

/* Takes in what another panel gives for the same axis. False, after an error, if they disagree. */
bool reach_join(const Plot *plot, Reach *reach, const Reach *other);

bool reach_is_fixed(const Reach *reach);

void reach_include(Reach *reach, double value, EndKind kind);
/* A point of data, to which a pole of another curve gives way. */
void reach_include_datum(Reach *reach, double value, EndKind kind);
void reach_include_extent(Reach *reach, const Extent *extent);

/* Once all curves are in. Where none is, the axis spans a default. */
void reach_close_curves(Reach *reach);

/* Once all else is in too. */
void reach_settle(Reach *reach);

#endif
