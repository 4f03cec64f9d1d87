#include "plot/frame.h"

#include "base/deadline.h"

void frame_include(Framing *framing, int axis, double value, EndKind kind) {
    framing->plot->frame.kind->include(framing, axis, value, kind);
}

void frame_include_points(Framing *framing, const Series *series, EndKind sides) {
    for (size_t i = 0; i < series->points.count; i++)
        if (series_keeps(series, series->points.items[i]))
            framing->plot->frame.kind->include_point(framing, series->points.items[i], sides);
}

void frame_survey(Framing *framing, Series *series) {
    double start = deadline_now(framing->plot->pool);
    framing->plot->diag->working_on = series->spec->place;
    framing->plot->frame.kind->survey(framing, series);
    series->seconds += deadline_now(framing->plot->pool) - start;
}

bool frame_is_fixed(const Framing *framing) {
    const Reach *radius = framing->all[AXIS_R];
    return radius->spec ? reach_is_fixed(radius)
                        : reach_is_fixed(framing->axes[0]) && reach_is_fixed(framing->axes[1]);
}
