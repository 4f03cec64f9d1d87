/* Decides which kind of number is to be believed. A formula runs on floats. After an overflow or an
 * underflow that may have done harm, it runs again on vast numbers. It runs on wide numbers:
 * - where those are not enough, or an integer has outgrown Lua's and that has shown;
 * - where terms cancel, if nobody has named a domain to audit;
 * - once it is sharpened, wherever the enclosure of the point shows rounding;
 * - everywhere, if an audit finds an error that no enclosure sees. That is one in plain numbers,
 *   such as a constant that cancels in code that Lua must run. */
#ifndef ODFMP_SCRIPT_REVIEW_H
#define ODFMP_SCRIPT_REVIEW_H

#include "script/routes.h"

/* Errors that are let pass: a share of the value after an overflow. In a sharpened formula that
 * share of the curve's height too, but never less than the second share of the value. */
static const double HARMLESS = 1e-9, SHARP = 1e-12;

/* An error of this share of a curve's height can show. */
static const double VISIBLE = 1e-5;

/* Doubts about less than this share of the domain concern a single point, and go unsaid. */
static const double POINTLIKE = 2e-6;

/* Work on wide numbers for one formula: a few seconds. */
static const double MOST_WIDE_WORK = 6e7;

typedef enum { FLOATS, SHARPENED, WIDE } Precision;

/* Why a value could not be had. */
typedef enum { DOUBT_RANGE, DOUBT_INTEGRAL, DOUBT_NEGATIVE, DOUBT_COUNT } Doubt;

typedef struct Formula {
    Routes routes;
    Precision precision;
    bool is_slope; /* see formula_serve_as_slope */
    bool refuses;  /* its code has failed on intervals */
    bool searches; /* in the latest domain, it branches everywhere */
    bool whole;    /* it takes only whole numbers */
    bool integrates;
    bool wrapped_unseen; /* a large integer may have done harm in a run that was not checked */
    bool misled;         /* enclosures go wrong with the floats */
    Interval audited;    /* the latest domain */
    Interval piece;      /* the latest stretch of it whose plain numbers have been audited */
    double height;       /* of the curve there */
    int late_audits[2];  /* made so far: the second counts those of short stretches */
    double least;        /* the size below which an argument is nothing */
    double cost;         /* of the latest evaluations */
    size_t wraps;        /* runs with a large integer, since the latest in which that did harm */
    size_t unchecked;    /* likewise, runs in Lua since the latest in which cancelling did */
    double spoilt;       /* the truth of the latest value that it spoilt, or NaN */
    double wide_work;
    double latest; /* the argument of `wide`, or NaN */
    Wide wide;
    Interval doubts[DOUBT_COUNT];
} Formula;

typedef struct {
    double value, noise;
} Outcome;

/* As formula_reply. */
Reply review_reply(Formula *formula, const double *arguments, const Word *words, Wanted wanted);

/* The value that floats have just given, or a better one if that does not stand. */
Outcome review_value(Formula *formula, const double *arguments, double value);

/* Whether terms have cancelled in the latest run, and that does harm. */
bool review_cancels(Formula *formula, const double *arguments);

/* One run on one kind of number. */
double review_on_floats(Formula *formula, const double *arguments);
Enclosure review_on_jets(Formula *formula, const Jet *arguments, Jet *result);
Enclosure review_on_point(Formula *formula, const double *arguments, Jet *result);
Wide review_on_wide(Formula *formula, const double *arguments, Patience patience);

#endif
