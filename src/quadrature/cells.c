/* A cell is halved while the rule's error is too large, or while its enclosure leaves room for a
 * peak between the nodes. The half that may hold more goes first, so that the tolerance for the
 * flanks of a peak is set by the peak. */
#include "quadrature/cells.h"

#include <float.h>
#include <gsl/gsl_integration.h>

enum {
    NODES = 21,
    MOST_ENCLOSURES = 200000,
    BLIND_DEPTH = 3,    /* halvings that are made anyway where there is no enclosure */
    NOISY_DEPTH = 4,    /* from here on, rounding is suspected of keeping the error up */
    MOST_FRUITLESS = 4, /* halvings that only shrink a loose enclosure */
};

static const double PRECISION = 1e-10;

/* An integrand below this is zero. */
static const double FAINTEST = 1e-290;

/* A peak that the nodes miss is at most a hundredth of the cell wide, so its bend is 10000 times
 * its height. This bend, in ranges of the samples, leaves room for no peak that matters. */
static const double GENTLE_BEND = 100;

/* The weight is an error function over this many of its units, which leaves 1e-8 at the ends. */
static const double FADE_LENGTH = 8;

typedef struct {
    double a, b;
    Sum sum;
    double bound;  /* on the integrand's size */
    double excess; /* how far the enclosure reaches beyond the samples */
    double hidden; /* the area that may lie between the nodes */
    bool blind;
} RuleCell;

/* The rule's samples, kept so that a second integral can use them. */
typedef struct {
    Quadrature *q;
    Fade fade;
    double values[NODES], places[NODES];
    int count, missing;
} Nodes;

double fade_at(Fade fade, double t) {
    if (fade.full == fade.none)
        return 1;
    return erfc(FADE_LENGTH * ((t - fade.full) / (fade.none - fade.full) - 0.5)) / 2;
}

void sum_add(Sum *total, Sum part) {
    *total = (Sum){total->value + part.value,       total->error + part.error,
                   total->size + part.size,         total->faded + part.faded,
                   greater(total->peak, part.peak), total->crossings + part.crossings};
}

Enclosure quadrature_enclose(Quadrature *q, double a, double b, Jet *jet) {
    if (!q->f.enclose || q->enclosures++ > MOST_ENCLOSURES)
        return UNSUPPORTED;
    Enclosure outcome = q->f.enclose(q->f.context, a, b, jet);
    if (outcome == UNSUPPORTED)
        q->f.enclose = NULL;
    return outcome;
}

bool quadrature_is_opaque(Quadrature *q, double a, double b) {
    static const double places[] = {0.3183, 0.7071};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        Jet jet;
        double t = a + (b - a) * places[i];
        if (quadrature_enclose(q, t, t + 1e-9 * (b - a), &jet) == ENCLOSED && !jet.flags &&
            interval_width(jet.value) < interval_most(jet.value) / 2 + FAINTEST)
            return false;
    }
    return true;
}

double quadrature_noise(Quadrature *q, double t) {
    Jet jet;
    return quadrature_enclose(q, t, t, &jet) == ENCLOSED && isfinite(jet.noise) ? jet.noise : 0;
}

double quadrature_split(double a, double b) {
    double small = lesser(fabs(a), fabs(b)), large = greater(fabs(a), fabs(b));
    if (a < 0 && b > 0)
        return 0;
    return small > 0 && large > 1e3 * small ? copysign(sqrt(small) * sqrt(large), a)
                                            : a + (b - a) / 2;
}

static double sample(double t, void *context) {
    Nodes *nodes = context;
    double value = nodes->q->f.at(nodes->q->f.context, t);
    nodes->missing += !isfinite(value);
    nodes->places[nodes->count] = t;
    return nodes->values[nodes->count++] = isfinite(value) ? value : 0;
}

static double sample_faded(double t, void *context) {
    Nodes *nodes = context;
    return nodes->values[nodes->count++] * fade_at(nodes->fade, t);
}

static size_t count_crossings(const Nodes *nodes) {
    double sorted[NODES] = {0};
    size_t crossings = 0;
    for (int i = 0; i < NODES; i++) {
        int rank = 0;
        for (int k = 0; k < NODES; k++)
            rank += nodes->places[k] < nodes->places[i];
        sorted[rank] = nodes->values[i];
    }
    for (int i = 1; i < NODES; i++)
        crossings += (sorted[i - 1] < 0) != (sorted[i] < 0);
    return crossings;
}

/* What the enclosure adds to the samples, which span `seen`. */
static void look_between(Quadrature *q, RuleCell *cell, Interval seen) {
    Jet jet;
    double width = cell->b - cell->a;
    Enclosure outcome = quadrature_enclose(q, cell->a, cell->b, &jet);
    if (outcome != ENCLOSED || !isfinite(interval_most(jet.value))) {
        cell->blind = outcome == UNSUPPORTED || quadrature_is_opaque(q, cell->a, cell->b);
        cell->bound = cell->blind ? cell->sum.peak : INFINITY;
        cell->hidden = cell->excess = cell->blind ? 0 : INFINITY;
        return;
    }
    double bend = jet.flags ? INFINITY : interval_most(jet.bend);
    cell->bound = interval_most(jet.value);
    cell->excess = greater(greater(jet.value.high - seen.high, seen.low - jet.value.low), 0);
    if (!(bend <= GENTLE_BEND * greater(interval_width(seen), cell->sum.peak / 100)))
        cell->hidden = width * lesser(bend / 1000, cell->excess);
}

static RuleCell cell_over(Quadrature *q, double a, double b, Fade fade) {
    RuleCell cell = {.a = a, .b = b};
    Nodes nodes = {.q = q, .fade = fade};
    Sum *sum = &cell.sum;
    double ignored[3];
    gsl_integration_qk21(&(gsl_function){sample, &nodes}, a, b, &sum->value, &sum->error,
                         &sum->size, ignored);
    q->cells++;
    Interval seen = INTERVAL_NONE;
    for (int i = 0; i < NODES; i++)
        seen = interval_with(seen, nodes.values[i]);
    sum->peak = interval_most(seen);
    sum->faded = sum->value;
    if (fade.full != fade.none) {
        nodes.count = 0;
        gsl_integration_qk21(&(gsl_function){sample_faded, &nodes}, a, b, &sum->faded, ignored,
                             ignored + 1, ignored + 2);
        sum->crossings = seen.low < 0 && seen.high > 0 ? count_crossings(&nodes) : 0;
    }
    /* One node may land on a hole. Several can only do so where they are the same float. */
    if (nodes.missing > 2 && b - a > 1e-12 * greater(fabs(a), fabs(b)))
        q->status = q->status ? q->status : INTEGRAL_UNDEFINED;
    else if (nodes.missing)
        sum->error = greater(sum->size, DBL_MIN);
    look_between(q, &cell, seen);
    return cell;
}

static double tolerance_for(const Quadrature *q, const RuleCell *cell) {
    return PRECISION * (q->size + cell->sum.size) + FAINTEST * (cell->b - cell->a);
}

/* A peak's height stays as cells shrink, and it lies in one half. Slack shrinks in both. */
static bool is_slack(const Quadrature *q, const RuleCell *half, const RuleCell *whole) {
    return half->hidden > tolerance_for(q, half) && half->excess < 0.75 * whole->excess;
}

static void refine(Quadrature *q, RuleCell cell, Fade fade, int depth, int fruitless, Sum *total) {
    double width = cell.b - cell.a, middle = quadrature_split(cell.a, cell.b);
    double tolerance = tolerance_for(q, &cell);
    bool rough = cell.sum.error > tolerance &&
                 (depth < NOISY_DEPTH || cell.sum.error > 10 * width * quadrature_noise(q, middle));
    bool hides =
        cell.blind ? depth < BLIND_DEPTH : cell.hidden > tolerance && fruitless < MOST_FRUITLESS;
    if (hides && !cell.blind && depth % 4 == 3) /* as after an overflow */
        hides = !quadrature_is_opaque(q, cell.a, cell.b);
    bool finest = width <= greater(8 * DBL_EPSILON * fabs(middle), FAINTEST);
    if (q->status || !(rough || hides) || finest || q->cells > MOST_CELLS) {
        if (q->cells > MOST_CELLS && hides)
            cell.sum.error += cell.hidden;
        else if (finest && (rough || hides))
            cell.sum.error += cell.sum.size;
        sum_add(total, cell.sum);
        q->size += cell.sum.size;
        return;
    }
    RuleCell halves[2] = {cell_over(q, cell.a, middle, fade), cell_over(q, middle, cell.b, fade)};
    bool slack = !rough && is_slack(q, halves, &cell) && is_slack(q, halves + 1, &cell);
    int first = halves[1].bound > halves[0].bound;
    for (int i = 0; i < 2; i++)
        refine(q, halves[first ^ i], fade, depth + 1, slack ? fruitless + 1 : 0, total);
}

Sum quadrature_cells(Quadrature *q, double a, double b, Fade fade) {
    Sum total = {0};
    if (a < b && !q->status)
        refine(q, cell_over(q, a, b, fade), fade, 0, 0, &total);
    return total;
}
