/* A function, and the means to look at it on the page. */
#ifndef ODFMP_TRACE_PROBE_H
#define ODFMP_TRACE_PROBE_H

#include "math/piece.h"
#include "math/view.h"
#include "trace/surrogate.h"

/* The most columns for one sample, where a costly function is scanned. */
enum { MOST_STRIDE = 32 };

typedef struct {
    const Function *function;
    View view;
    size_t evaluations, enclosures, work;
    double operations; /* of a costly function, in hard columns */
    Point leeway;      /* while it is traced: how far a proved surrogate may stray, in levels */
    bool scanning;     /* enclosures are of no use for now */
    bool unsupported;  /* no more enclosures are to be had */
} Probe;

/* Points are kept within this distance of the page, so that their squares stay finite. */
#define FAR_AWAY 1e9

/* Before the function is followed over its domain, in so many columns. */
void probe_prepare(Probe *probe, double columns);

/* In the plot's units, and on the page. Either may come from the surrogate. */
Point probe_value(Probe *probe, double t);
Point probe_at(Probe *probe, double t);

/* Page coordinates over [a, b], which the jets' parameter crosses in one unit. */
Enclosure probe_enclose(Probe *probe, double a, double b, Jet xy[2]);

/* The same from the surrogate, if that stands in on all of [a, b]. It proves nothing if the probe
 * is `unsupported`. */
bool probe_enclose_surrogate(Probe *probe, double a, double b, Jet xy[2]);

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
