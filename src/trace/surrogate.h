/* A function is sampled once, at the Chebyshev nodes of panels, and the polynomials through
 * them stand in for it in the survey and in the drawing. They are cheap, and their enclosures are
 * tight however much the function's terms cancel. A panel is trusted in one of two ways:
 * - proved: the function's spread over a complex disc bounds the polynomial's error. Panels are
 *   halved until it does.
 * - converged, where the function has no enclosures: the panel is short, and its last coefficients
 *   are small. Any other is left to the function itself, until that has cost as much as a try with
 *   half of it; so a rough function loses only a constant factor. */
#ifndef ODFMP_TRACE_SURROGATE_H
#define ODFMP_TRACE_SURROGATE_H

#include "math/view.h"
#include "trace/abreast.h"
#include "trace/function.h"

typedef struct SurrogatePanel SurrogatePanel;

/* With only its pool, it stands in for nothing. */
struct Surrogate {
    Pool *pool;
    bool integrates; /* the function does */
    int precision;
    Interval domain;
    double count;           /* of short panels in it */
    double narrowest;       /* that is tried for a proof, in short panels */
    SurrogatePanel *root;   /* over all of it */
    SurrogatePanel *latest; /* where the search for a proof has ended, and the next may begin */
    Abreast runs[2];
};

typedef struct {
    bool proof;
    Point leeway; /* for a proof: the error in each coordinate, as a level; 0 if none is to be tried
                   */
    const Scale *scales;
} Demand;

/* Lays out the function's surrogate, so that in short panels no two nodes are more than that share
 * of the domain apart. */
void surrogate_divide(const Function *function, double widest_gap);

/* Whether it is laid out for the function as it is now, over all its domain, with gaps of at most
 * that share. */
bool surrogate_serves(const Function *function, double widest_gap);

/* After the function has changed. */
void surrogate_forget(Surrogate *surrogate);

/* These are false where the function itself must be asked. */
bool surrogate_at(const Function *function, Demand demand, double t, Point *value);
bool surrogate_enclose(const Function *function, Demand demand, double a, double b, Jet xy[2]);

#endif
