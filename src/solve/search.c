#include "solve/search.h"

/* About a second. */
static const double MOST_WORK = 1.6e7;

Search search_start(Pool *pool) {
    return (Search){.pool = pool, .found = SOLUTIONS_NONE};
}

bool search_is_spent(const Search *search) {
    return search->work > MOST_WORK;
}

static int by_blur(const void *first, const void *second) {
    const Solution *a = first, *b = second;
    int order = number_order(a->blur.low.x, b->blur.low.x);
    return order ? order : number_order(a->t, b->t);
}

static int by_place(const void *first, const void *second) {
    const Solution *a = first, *b = second;
    int order = number_order(a->at.x, b->at.x);
    return order ? order : number_order(a->at.y, b->at.y);
}

static double blur_size(const Solution *solution) {
    Point size = point_sub(solution->blur.high, solution->blur.low);
    return size.x + size.y;
}

Solutions search_finish(Search *search) {
    Solutions found = search->found;
    Solution *items = found.points.items;
    ARRAY_SORT(found.points, by_blur);
    for (size_t i = 0; i < found.points.count; i++) {
        Box blur = items[i].blur;
        for (size_t k = i + 1;
             !isnan(items[i].t) && k < found.points.count && items[k].blur.low.x <= blur.high.x;
             k++) {
            if (isnan(items[k].t) || !box_overlaps(blur, items[k].blur))
                continue;
            blur = box_hull(blur, items[k].blur);
            if (!isnan(items[i].at.x) &&
                (isnan(items[k].at.x) || blur_size(items + k) < blur_size(items + i)))
                items[i] = items[k];
            items[k].t = NAN;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < found.points.count; i++)
        if (!isnan(items[i].t) && !isnan(items[i].at.x))
            items[kept++] = items[i];
    found.points.count = kept;
    ARRAY_SORT(found.points, by_place);
    for (size_t i = MOST_SOLUTIONS; i < kept; i++)
        for (int axis = 0; axis < 2; axis++)
            found.doubted[axis] = interval_with(found.doubted[axis], point_get(items[i].at, axis));
    found.points.count = kept < MOST_SOLUTIONS ? kept : MOST_SOLUTIONS;
    return found;
}
