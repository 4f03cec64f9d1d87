#include "axes/second.h"

#include "plot/level.h"

static bool has_curves(const Plot *plot, bool second, bool bars) {
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i];
        if (series->spec->second == second && (!bars || series->bars.count))
            return true;
    }
    return false;
}

static bool has_items(Items items, bool second) {
    for (size_t i = 0; i < items.count; i++)
        if (items.items[i].second == second)
            return true;
    return false;
}

/* Whether nothing gives that one of two y axes a meaning: no curve, no range and no other panel. */
static bool is_vacant(const Ranging *ranging, bool second) {
    const Plot *plot = ranging->plot;
    const Reach *reach = ranging->axes[AXIS_Y + second];
    return !reach->shared && !reach_is_fixed(reach) && !has_curves(plot, second, false) &&
           !has_items(plot->marks, second) && !has_items(plot->fills, second);
}

/* Of two y axes, one without a curve reads as another scale for the curves of the other, which is
 * true only if both ranges are given. */
bool second_axis_check(Ranging *ranging) {
    static const char *const names[] = {"yaxis", "y2axis"};
    const Plot *plot = ranging->plot;
    Place place = plot->spec->axis[AXIS_Y2].place;
    if (!plot->spec->has_y2)
        return true;
    ranging->vacant = is_vacant(ranging, false);
    if (is_vacant(ranging, true)) {
        diag_error(plot->diag, place, "nothing is on y2axis, and it has no range");
        diag_lacks(plot->diag, "");
        return diag_hint(plot->diag, "add axis: y2 to a curve");
    }
    for (int second = 0; second < 2; second++) {
        const Reach *own = ranging->axes[AXIS_Y + second], *other = ranging->axes[AXIS_Y2 - second];
        if (has_curves(plot, second, false) || !has_curves(plot, !second, false) || own->shared ||
            !reach_is_fixed(own) || reach_is_fixed(other))
            continue;
        diag_warning(plot->diag, place,
                     "%s has no curve, but it is no true second scale while %s is automatic",
                     names[second], names[!second]);
        diag_hint(plot->diag, "give both axes ranges whose ends match");
    }
    return true;
}

bool second_axis_level(Ranging *ranging) {
    const Plot *plot = ranging->plot;
    if (plot->spec->has_y2 && !plot->frame.equal && !ranging->vacant)
        level_axes(ranging->axes[AXIS_Y], ranging->axes[AXIS_Y2],
                   has_curves(plot, false, true) && has_curves(plot, true, true));
    return true;
}
