/* Settles the windows of a figure's plots: each curve's domain, each axis's range, and the map to
 * the page. They are settled together, because panels may share an axis. A function that returns
 * bool returns false after an error. */
#ifndef ODFMP_PLOT_SETTLE_H
#define ODFMP_PLOT_SETTLE_H

#include "plot/frame.h"

/* One plot on its way to its ranges. */
struct Ranging {
    Plot *plot;
    Reach own[AXIS_COUNT];
    Reach *axes[AXIS_COUNT]; /* its own, or those of the first panel that shares them */
    bool vacant;             /* nothing is on its y axis, which thus gets no ticks */

    /* Of the whole figure: */
    const bool *shared; /* x, y */
    Ranging *panels;
    size_t panel_count;
};

/* `shared` is for x and y. */
bool frames_settle(Plots plots, const bool shared[2]);

/* The rest is for the kinds of axes. */

/* Has the plot use that axis of an earlier panel, with what it gives for it itself. */
bool ranging_share(Ranging *ranging, int axis);

/* For what is on the first or the second y axis. */
Framing ranging_framing(const Ranging *ranging, bool second);

/* A curve whose domain is settled. */
typedef struct {
    Framing framing;
    Series *series;
    bool widens; /* it is a graph, and the range of its own axis must hold its domain */
} Reacher;

typedef ARRAY(Reacher) Reachers;

/* Takes the curves in, in their order, after surveying them on all cores. */
void ranging_include(Pool *pool, Reachers reachers);

/* Takes in the fills and marks of all who use the axis, and chooses its range, unless that is done.
 */
bool ranging_settle(Ranging *ranging, int axis);

#endif
