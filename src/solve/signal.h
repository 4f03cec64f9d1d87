/* A function of one variable that knows its own noise: a coordinate of a curve, or the gap between
 * two curves. */
#ifndef ODFMP_SOLVE_SIGNAL_H
#define ODFMP_SOLVE_SIGNAL_H

#include "math/solve.h"
#include "solve/subject.h"

typedef struct {
    double t, value; /* the value is NaN where it is undefined */
    double noise;
    double slope; /* NaN if it is not known */
} SignalValue;

typedef struct {
    double (*at)(void *context, double t);
    SignalValue (*read)(void *context, double t);
    Enclosure (*enclose)(void *context, double a, double b, Jet *result);
    void *context;
    Subject *subject; /* the curve whose parameter t is */
    Interval domain;
    Numbers breaks; /* rising */
    size_t cells;   /* for a scan; 0 if the signal is monotone between its breaks */
    /* Reads the place that a piece ends at, if ties decide the value there. May be NULL. */
    bool (*read_tie)(void *context, double end, SignalValue *reading);
} Signal;

/* subject - other - level, on one axis. `other` is NULL, or a graph over the same axis. */
typedef struct {
    Subject *subject, *other;
    int axis;
    double level;
} Height;

Signal signal_of_height(Height *height);

/* The cells that a scan of this part of the curve's domain deserves. */
size_t signal_cells(const Subject *subject, Interval part);

static inline double signal_at(const Signal *signal, double t) {
    return interval_has(signal->domain, t) ? signal->at(signal->context, t) : NAN;
}

static inline SignalValue signal_read(const Signal *signal, double t) {
    return signal->read(signal->context, t);
}

static inline double signal_span(const Signal *signal, double t) {
    return function_span(signal->subject->function, t);
}

static inline double signal_step(const Signal *signal, double t) {
    return subject_step(signal->subject, t);
}

/* Whether the difference between two readings very near each other is no jump. */
bool signal_is_continuous(const Signal *signal, SignalValue a, SignalValue b);

/* Whether the value that a piece tends to at its end is taken there. `inward` is +1 if the piece
 * lies above the end, and -1 if below. */
bool signal_attains(const Signal *signal, double end, double inward);

/* Going from `inside` to `outside`, the last place at which sign * value may be `level` or more. */
double signal_reach(const Signal *signal, double inside, double outside, double sign, double level);

/* The best place in a zone of equal values: where the slope changes sign, else `guess`; but a
 * plain number if one is near. */
double signal_centre(const Signal *signal, Interval zone, double guess);

#endif
