/* A curve as a search looks at it: with its noise, and at a price. */
#ifndef ODFMP_SOLVE_SUBJECT_H
#define ODFMP_SOLVE_SUBJECT_H

#include "solve/search.h"
#include "trace/probe.h"

/* A domain is scanned in this many cells where enclosures do not settle it. */
enum { SEARCH_CELLS = 2048 };

/* As a share of the domain, the widest zone of noise that is taken to hide a pole. */
#define POLE_WIDTH 1e-5

typedef struct {
    double t;
    Point at;
    Point noise;    /* a bound on what rounding, of t too, does to `at` */
    Point velocity; /* NaN if it is not known */
} Spot;

typedef struct {
    Search *search;
    const Function *function;
    Interval fog;     /* where rounding has hidden what more digits might show */
    Interval sharp;   /* where the function's own word on its noise counts */
    bool unsupported; /* it gives no enclosures */
    bool gaps;        /* it has been seen undefined */
    Spot sounded;     /* the latest place at which noise was measured */
    double latest;    /* and at which it was wanted */
} Subject;

Subject subject_of(Search *search, const Function *function);
void subject_note_fog(Subject *subject, Interval zone);
Point subject_at(Subject *subject, double t);
Spot subject_spot(Subject *subject, double t);
Enclosure subject_enclose(Subject *subject, double a, double b, bool geometric, Jet xy[2]);

/* Whether they are one point, within their noise. */
bool spots_agree(Spot a, Spot b);

/* The scale of the parameter near t: the domain's width, or one row of a table. */
double function_span(const Function *function, double t);

/* The least step from t that is worth taking, for a parameter on the scale of `span`. */
double least_step(double t, double span);

/* Likewise, on the scale that the curve has there. */
double subject_step(const Subject *subject, double t);

/* Adds the solution at t, which the rest of `zone` cannot be told from. */
void subject_report(Subject *subject, double t, Interval zone);

/* Widens x and y in `extent` to hold the curve at both ends of `stretch`. */
void subject_note(Subject *subject, Interval stretch, Interval extent[2]);

/* Notes in the search that solutions may be missing there. */
void subject_doubt(Subject *subject, Interval stretch);

#endif
