#include "trace/crowd.h"

#include "base/deadline.h"
#include "trace/edges.h"

/* In tolerances: a stretch is left out from where it comes within the first distance of what stays
 * until it is beyond the second, so that one at the limit does not fall to pieces. The rest of
 * CROWD_SLACK is for the way between two points that are looked at. */
static const double NEAR = 0.15, FAR = 0.3;

/* Edges are kept or left out at least so many at a time. Fewer are covered where a curve only
 * crosses itself, and to learn that an edge is not covered takes a look at every lap around it. */
enum { FEWEST_EDGES = 16 };

/* Boxes that are looked at for each sample on average, before the curve is taken to be no crowd. */
enum { MOST_WORK = 40 };

typedef struct {
    EdgeTree tree;
    double tolerance;
    size_t kept;  /* the latest edge that stays */
    size_t cover; /* the edge that passes the latest point; or 0 */
} Crowd;

/* Whether the line is covered, given that `from` is. An edge that passes both ends of a line passes
 * all of it, and two that are joined nearly do. The tree is only asked for a short one. */
static bool covers(Crowd *crowd, Point from, Point to) {
    size_t near[] = {crowd->cover, crowd->cover + 1, crowd->cover - 1};
    for (size_t i = 0; i < COUNT_OF(near); i++)
        if (near[i] > 0 && near[i] <= crowd->kept && edges_pass(&crowd->tree, near[i], to)) {
            crowd->cover = near[i];
            return true;
        }
    if (point_distance(from, to) < 2 * (CROWD_SLACK - FAR) * crowd->tolerance) {
        crowd->cover = edges_latest(&crowd->tree, to, crowd->kept);
        return crowd->cover > 0;
    }
    Point middle = point_mix(from, to, 0.5);
    return covers(crowd, from, middle) && covers(crowd, middle, to);
}

/* The first edge from `first` on that must stay. */
static size_t end_of_covered(Pool *pool, Crowd *crowd, size_t first) {
    Samples samples = crowd->tree.samples;
    size_t end = first;
    crowd->tree.reach = NEAR * crowd->tolerance;
    crowd->cover = edges_latest(&crowd->tree, samples.items[first].at, crowd->kept);
    crowd->tree.reach = FAR * crowd->tolerance;
    if (crowd->cover)
        crowd->cover = edges_latest(&crowd->tree, samples.items[first - 1].at, crowd->kept);
    for (; crowd->cover && end < samples.count && sample_is_joined(samples.items + end) &&
           covers(crowd, samples.items[end - 1].at, samples.items[end].at);
         end++)
        deadline_tick(pool);
    return end;
}

/* Unlinks the covered edges, and returns how many there are; 0 if that takes too long. */
static size_t unlink_covered(Pool *pool, Samples samples, double tolerance) {
    Crowd crowd = {edges_open(pool, samples, FAR * tolerance), tolerance, 0, 0};
    size_t unlinked = 0;
    for (size_t first = 1; first < samples.count && crowd.tree.work < MOST_WORK * samples.count;) {
        size_t end = end_of_covered(pool, &crowd, first);
        if (end - first >= FEWEST_EDGES) {
            for (unlinked += end - first; first < end; first++)
                samples.items[first].link = LINK_GAP;
        } else {
            crowd.kept = (size_t)lesser((double)(first + FEWEST_EDGES), (double)samples.count) - 1;
            edges_add(&crowd.tree, first, crowd.kept);
            first = crowd.kept + 1;
        }
        deadline_tick(pool);
    }
    pool_release(pool, crowd.tree.boxes);
    return crowd.tree.work < MOST_WORK * samples.count ? unlinked : 0;
}

bool crowd_thin(Pool *pool, double tolerance, Samples *samples) {
    Link *links = POOL_NEW(pool, Link, samples->count);
    for (size_t i = 0; i < samples->count; i++)
        links[i] = samples->items[i].link;
    bool thinned = unlink_covered(pool, *samples, tolerance) > samples->count / 2;
    size_t kept = 0;
    for (size_t i = 0; i < samples->count; i++) {
        Sample sample = samples->items[i];
        sample.link = thinned ? sample.link : links[i];
        if (!thinned || sample_is_joined(&sample) ||
            (i + 1 < samples->count && sample_is_joined(samples->items + i + 1)))
            samples->items[kept++] = sample;
    }
    samples->count = kept;
    pool_release(pool, links);
    return thinned;
}
