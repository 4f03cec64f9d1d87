#include "fit/lines.h"

/* The exact search looks at every pair of samples that one line might join; beyond this many
 * pairs it would be felt. */
static const double MOST_PAIRS = 2e7;

enum { MOST_HALVINGS = 24 };

/* The directions from an origin in which a line passes near all the points seen so far. */
typedef struct {
    Point origin, right, left;
    double limit, farthest;
    bool narrowed, empty;
} Wedge;

static bool wedge_allows(const Wedge *wedge, Point direction) {
    return !wedge->narrowed ||
           (point_cross(wedge->right, direction) >= 0 && point_cross(direction, wedge->left) >= 0);
}

/* Whether a line may end at p. The wedge then narrows to take p in. */
static bool wedge_visit(Wedge *wedge, Point p) {
    Point offset = point_sub(p, wedge->origin);
    double square = point_dot(offset, offset), limit = wedge->limit;
    bool allowed = square >= wedge->farthest && wedge_allows(wedge, offset);
    if (square <= limit * limit)
        return allowed;
    wedge->farthest = greater(wedge->farthest, square);
    Point along = point_scale(offset, sqrt(square - limit * limit));
    Wedge own = {.right = point_step(along, point_perp(offset), -limit),
                 .left = point_step(along, point_perp(offset), limit),
                 .narrowed = true};
    bool takes_right = wedge_allows(wedge, own.right), takes_left = wedge_allows(wedge, own.left);
    wedge->empty = !takes_right && !takes_left && !wedge_allows(&own, wedge->right);
    wedge->right = takes_right ? own.right : wedge->right;
    wedge->left = takes_left ? own.left : wedge->left;
    wedge->narrowed = true;
    return allowed;
}

typedef struct {
    size_t lines, next; /* from this sample to the end, and where the first of them leads */
} Route;

/* The farthest sample that a line from `from` can reach; with `routes`, the one best placed. */
static size_t best_reach(const Piece *piece, size_t from, double limit, const Route *routes) {
    Wedge wedge = {.origin = piece->samples[from].at, .limit = limit};
    size_t best = from + 1, reached = best;
    for (size_t i = from + 1; i < piece->count && !wedge.empty; i++) {
        if (wedge_visit(&wedge, piece->samples[i].at)) {
            best = !routes || routes[i].lines <= routes[best].lines ? i : best;
            reached = i;
        } else if (i - reached > 64 + (reached - from)) {
            break; /* going to and fro on one line would make the search quadratic */
        }
    }
    return best;
}

static void add_line(const Piece *piece, size_t from, size_t to, double per_unit,
                     FitOutput *output) {
    Point a = point_round(piece->samples[from].at, per_unit);
    Point b = point_round(piece->samples[to].at, per_unit);
    double error = greater(point_distance(a, piece->samples[from].at),
                           point_distance(b, piece->samples[to].at));
    for (size_t i = from + 1; i < to; i++)
        error = greater(error, segment_distance(piece->samples[i].at, a, b));
    output_add(output, cubic_line(a, b), error);
}

void lines_simplify(const Piece *piece, double limit, double per_unit, FitOutput *output) {
    size_t last = piece->count - 1, lines = 0;
    double pairs = 0;
    limit -= 0.75 / per_unit;
    Route *routes = POOL_NEW(output->pool, Route, piece->count);
    for (size_t i = 0; i < last; i = routes[i].next, lines++) {
        deadline_tick(output->pool);
        routes[i].next = best_reach(piece, i, limit, NULL);
        pairs += (double)(routes[i].next - i) * (double)(routes[i].next - i + 64);
    }
    if (lines > 2 && pairs < MOST_PAIRS)
        for (size_t i = last; i--;) {
            routes[i].next = best_reach(piece, i, limit, routes);
            routes[i].lines = routes[routes[i].next].lines + 1;
        }
    for (size_t i = 0; i < last && !output->full; i = routes[i].next)
        add_line(piece, i, routes[i].next, per_unit, output);
    pool_release(output->pool, routes);
}

void lines_thin(Samples *samples, double limit) {
    Sample *items = samples->items;
    size_t kept = 0;
    for (size_t first = 0, last = 0; first < samples->count; first = last + 1) {
        for (last = first; last + 1 < samples->count && sample_is_joined(items + last + 1) &&
                           (last == first || !items[last].corner);)
            last++;
        Piece piece = {.samples = items + first, .count = last - first + 1};
        Sample next = items[first];
        for (size_t i = 0, reach = 0; i + 1 < piece.count; i = reach) {
            reach = best_reach(&piece, i, limit, NULL);
            double slack = 0;
            for (size_t k = i + 1; k <= reach; k++)
                slack = greater(slack, piece.samples[k].slack);
            items[kept++] = next;
            next = piece.samples[reach];
            next.slack = slack + limit;
        }
        items[kept++] = next;
    }
    samples->count = kept;
}

static void flatten(const Cubic *cubic, double error, double limit, double per_unit, int depth,
                    FitOutput *output) {
    double reached = error + cubic_flatness(cubic) + 0.71 / per_unit;
    if (reached <= limit || depth == MOST_HALVINGS || output->full) {
        output_add(
            output,
            cubic_line(point_round(cubic->p[0], per_unit), point_round(cubic->p[3], per_unit)),
            reached);
        return;
    }
    PowerCubic powers = cubic_powers(cubic);
    Cubic first = power_part(&powers, 0, 0.5), second = power_part(&powers, 0.5, 1);
    flatten(&first, error, limit, per_unit, depth + 1, output);
    flatten(&second, error, limit, per_unit, depth + 1, output);
}

void lines_flatten(const Path *path, double error, double limit, double per_unit,
                   FitOutput *output) {
    for (size_t i = 0; i < path_segments(path); i++) {
        Cubic cubic = path_segment(path, i);
        flatten(&cubic, error, limit, per_unit, 0, output);
    }
}
