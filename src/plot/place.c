#include "plot/place.h"

#include <string.h>

#include "base/text.h"

bool place_is_share(Snippet text) {
    return text.text && text_ends(text.text, "%");
}

bool place_read(const Plot *plot, const Item *item, Snippet text, int axis, double *number) {
    if (!place_is_share(text))
        return plot_coordinate(plot, item_axis(item, axis), text, &item->bindings, number);
    text.text = text_trim(plot->pool, text.text, strlen(text.text) - 1);
    if (!plot_number(plot, text, &item->bindings, number))
        return false;
    *number /= 100;
    return true;
}

bool place_reach(Framing *framing, const Item *item, Snippet text, int axis) {
    double value = NAN;
    if (!place_is_share(text) && !place_read(framing->plot, item, text, axis, &value))
        return false;
    frame_include(framing, axis, value, END_AIRY);
    return true;
}

bool place_reach_points(Framing *framing, const Item *item, Snippets points, int axis) {
    for (size_t i = (size_t)axis; i < points.count; i += 2)
        if (!place_reach(framing, item, points.items[i], axis))
            return false;
    return true;
}

double place_least_gap(Numbers rising, Scale scale) {
    double least = INFINITY;
    for (size_t i = 1; i < rising.count; i++)
        least = lesser(fabs(scale_to_page(&scale, rising.items[i]) -
                            scale_to_page(&scale, rising.items[i - 1])),
                       least);
    return least;
}
