/* A function, and the means to look at it on the page. */
#ifndef ODFMP_TRACE_PROBE_H
#define ODFMP_TRACE_PROBE_H

#include "math/piece.h"
#include "math/view.h"
#include "trace/surrogate.h"
#include "trace/warp.h"

enum { NO_AXIS = -1 };

/* The most columns for one sample, where a costly function is scanned. */
enum { MOST_STRIDE = 32 };

/* A plane curve in the plot's own units. Where it is undefined, `at` is not finite. */
typedef struct {
    Point (*at)(void *context, double t);
    /* Adds the number of operations it took to `work`. */
    Enclosure (*enclose)(void *context, Jet t, Jet xy[2], size_t *work);
    void *context;
    Interval domain;
    int along;      /* for a graph, the axis that t runs along; otherwise NO_AXIS */
    bool geometric; /* that axis is logarithmic */
    Numbers breaks; /* rising */
    Warp warp;      /* from t to the user's parameter */
    Surrogate
        *surrogate; /* may be NULL; where probes keep what they have sampled, if that was costly */
    /* May be NULL. Called before the function is followed over a domain. */
    void (*prepare)(void *context, Interval domain);
    /* May be NULL. From now on `at` is right to nine digits of its value and of its range, however
     * much the formula cancels, at several times the cost. False if nothing has changed. */
    bool (*sharpen)(void *context);
    /* May be NULL. Operations for one evaluation, on average so far. */
    double (*cost)(void *context);
    /* May be NULL. The rounding error of `at` in each coordinate; NaN if it is not known. */
    Point (*noise)(void *context, double t);
    /* May be NULL. Like `enclose`, for one place that lies within its noise of t. What rounding
     * would decide there counts as a tie, and a division by zero as undefined. */
    Enclosure (*at_tie)(void *context, Jet t, Jet xy[2], size_t *work);
    /* May be NULL. Whether the latest enclosure met overflow or underflow. */
    bool (*strained)(void *context);
} Function;

typedef struct {
    const Function *function;
    View view;
    size_t evaluations, enclosures, work;
    double operations; /* of a costly function, in hard columns */
    bool scanning;     /* enclosures are of no use for now */
    bool unsupported;  /* no more enclosures are to be had */
} Probe;

/* Points are kept within this distance of the page, so that their squares stay finite. */
#define FAR_AWAY 1e9

/* Before the function is followed over its domain, in so many columns. */
void probe_prepare(Probe *probe, double columns);

/* Has the function give more digits from now on. */
void probe_sharpen(Probe *probe);

/* In the plot's units, and on the page. Either may come from the surrogate. */
Point probe_value(Probe *probe, double t);
Point probe_at(Probe *probe, double t);

/* Page coordinates over [a, b], which the jets' parameter crosses in one unit. */
Enclosure probe_enclose(Probe *probe, double a, double b, Jet xy[2]);

/* Operations for one evaluation, as far as evaluations and enclosures have shown. */
double probe_cost(const Probe *probe);

/* An estimate of the rounding error at t, on the page; 0 if there is none to be had. */
double probe_noise(Probe *probe, double t);

/* The same for plain floats, which enclosures use even where `at` does better. */
double probe_float_noise(Probe *probe, double t);

/* What the function itself says of each coordinate's rounding error; NaN if nothing. */
Point probe_mended_noise(const Probe *probe, double t);

PageCurve probe_curve(Probe *probe);

/* The share of the domain that [a, b] takes. */
double probe_share(const Probe *probe, double a, double b);

/* +1 or -1 if a coordinate grows without bound as the parameter nears t from `side` (+1 from
 * above), otherwise 0. The limit lies within `zone` of t. */
int probe_diverges(Probe *probe, double t, double zone, int side, int axis);

#endif
