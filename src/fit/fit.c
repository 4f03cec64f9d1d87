#include "fit/fit.h"

#include "fit/distance.h"
#include "fit/halving.h"
#include "fit/lines.h"
#include "fit/search.h"
#include "fit/straight.h"

/* The share of the tolerance that `method: polyline` spends on the cubics it flattens. */
static const double BEFORE_FLATTENING = 0.15;

/* A line honours a required tangent if it is off by less than this many radians. */
static const double SAME_HEADING = 0.004;

int fit_decimals(double tolerance) {
    return tolerance >= 0.05 ? 3 : tolerance >= 0.005 ? 4 : 5;
}

static double per_unit_of(const FitOptions *options) {
    double per_unit = 1;
    for (int i = 0; i < options->decimals; i++)
        per_unit *= 10;
    return per_unit;
}

static bool honours(Point heading, Point direction) {
    return point_is_zero(heading) || direction_turn(heading, direction) < SAME_HEADING;
}

static bool add_if_true(const Track *track, Cubic cubic, FitOutput *output) {
    cubic = track_round(track, cubic);
    if (!honours(track->piece->leaving, point_sub(cubic.p[1], cubic.p[0])) ||
        !honours(track->piece->arriving, point_sub(cubic.p[3], cubic.p[2])))
        return false;
    double error = distance_bound(track, &cubic, 0, (double)track->last, track->limit);
    if (error <= track->limit)
        output_add(output, cubic, error);
    return error <= track->limit;
}

/* The cubic through four evenly spaced points, if the curve is that very polynomial. */
static bool add_polynomial(const Track *track, FitOutput *output) {
    const PageCurve *curve = &track->piece->curve;
    const Vertex *first = track->vertices, *last = first + track->last;
    Point at[3];
    const double shares[] = {1.0 / 3, 2.0 / 3, 0.4137};
    for (int i = 0; i < 3; i++)
        at[i] = curve->at(curve->context,
                          parameter_mix(first->t, last->t, shares[i], curve->geometric));
    Cubic cubic = {{first->at, first->at, last->at, last->at}};
    for (int i = 0; i < 2; i++) {
        Point near = i ? last->at : first->at, far = i ? first->at : last->at;
        Point sum = point_step(point_step(point_scale(at[i], 18), at[1 - i], -9), near, -5);
        cubic.p[1 + i] = point_scale(point_step(sum, far, 2), 1.0 / 6);
    }
    PowerCubic powers = cubic_powers(&cubic);
    return point_distance(power_at(&powers, shares[2]), at[2]) < track->tolerance / 50 &&
           add_if_true(track, cubic, output);
}

static void fit_curved(const Piece *piece, const FitOptions *options, FitOutput *output) {
    Track track = track_make(output->pool, piece, options->tolerance, per_unit_of(options));
    Cubic chord = cubic_line(track.vertices[0].at, track.vertices[track.last].at);
    if (!add_if_true(&track, chord, output) && !add_polynomial(&track, output)) {
        if (options->method == FIT_BISECT)
            halving_bisect(&track, options->smooth, output);
        else if (options->method == FIT_HERMITE)
            halving_hermite(&track, output);
        else
            search_fit(&track, options->smooth, output);
    }
    pool_release(output->pool, track.vertices);
}

/* Fits samples `from` to `to`, with the tangents that smooth joins require there. */
static void fit_part(const Piece *piece, size_t from, size_t to, Point leaving, Point arriving,
                     const FitOptions *options, FitOutput *output) {
    Piece part = *piece;
    part.samples += from;
    part.count = to - from + 1;
    part.leaving = options->smooth ? leaving : (Point){0, 0};
    part.arriving = options->smooth ? arriving : (Point){0, 0};
    if (to > from)
        fit_curved(&part, options, output);
}

static FitOutput scratch_like(const FitOutput *output) {
    return (FitOutput){.pool = output->pool, .room = output->room};
}

/* Draws straight stretches as lines, and the rest as curves that join them smoothly. A tail that
 * fades into a line is taken only if `fading`; `faded` says whether there was one. */
static FitOutput fit_around_lines(const Piece *piece, const FitOptions *options, bool fading,
                                  bool *faded, const FitOutput *like) {
    FitOutput output = scratch_like(like);
    size_t done = 0, last = piece->count - 1;
    Point heading = piece->leaving, none = {0, 0};
    for (Straight line = {0}; straight_find(piece, line.to, options->tolerance, &line);) {
        Point along =
            point_unit(point_sub(piece->samples[line.to].at, piece->samples[line.from].at));
        *faded = *faded || !line.abrupt;
        if ((!line.abrupt && !fading) || (line.from == done && !honours(heading, along)) ||
            (line.to == last && !honours(piece->arriving, along)))
            continue;
        fit_part(piece, done, line.from, heading, along, options, &output);
        fit_part(piece, line.from, line.to, none, none, options, &output);
        done = line.to;
        heading = along;
    }
    fit_part(piece, done, last, heading, piece->arriving, options, &output);
    return output;
}

static FitOutput fit_fewest(const Piece *piece, const FitOptions *options, const FitOutput *like) {
    bool faded = false;
    FitOutput curved = fit_around_lines(piece, options, false, &faded, like);
    if (!faded)
        return curved;
    FitOutput lined = fit_around_lines(piece, options, true, &faded, like);
    bool lines_win = !lined.full && lined.room >= curved.room;
    ARRAY_RELEASE(like->pool, (lines_win ? &curved : &lined)->path.points);
    return lines_win ? lined : curved;
}

static bool is_finite(const Piece *piece) {
    for (size_t i = 0; i < piece->count; i++)
        if (!point_is_finite(piece->samples[i].at))
            return false;
    return isfinite(piece->slack) && point_is_finite(piece->leaving) &&
           point_is_finite(piece->arriving);
}

double fit_piece(const Piece *piece, const FitOptions *options, FitOutput *output) {
    if (!is_finite(piece))
        return INFINITY;
    FitOptions own = *options;
    own.tolerance = greater(options->tolerance, 1.25 * piece->slack);
    double limit = own.tolerance - piece->slack, per_unit = per_unit_of(options);
    FitOutput part = scratch_like(output);
    output->error = 0;
    if (options->method == FIT_SAMPLES || !piece->curve.at) {
        lines_simplify(piece, limit, per_unit, output);
    } else if (options->method == FIT_POLYLINE) {
        own.tolerance = piece->slack + BEFORE_FLATTENING * limit;
        own.smooth = false;
        own.decimals += 2;
        part = fit_fewest(piece, &own, output);
        lines_flatten(&part.path, part.error, limit, per_unit, output);
    } else if (options->method == FIT_ODF) {
        part = fit_fewest(piece, &own, output);
        for (size_t i = 0; i < path_segments(&part.path); i++)
            output_add(output, path_segment(&part.path, i), part.error);
    } else {
        fit_part(piece, 0, piece->count - 1, piece->leaving, piece->arriving, &own, output);
    }
    output->full = output->full || part.full;
    ARRAY_RELEASE(output->pool, part.path.points);
    return output->error + piece->slack;
}

double fit_exact(Cubic cubic, const FitOptions *options, FitOutput *output) {
    for (int i = 0; i < 4; i++)
        if (!point_is_finite(cubic.p[i]))
            return INFINITY;
    double per_unit = per_unit_of(options);
    output->error = 0;
    if (options->method == FIT_POLYLINE) {
        Path path = {.points = {cubic.p, 4, 4}};
        lines_flatten(&path, 0, options->tolerance, per_unit, output);
        return output->error;
    }
    Cubic rounded = cubic;
    double error = 0;
    for (int i = 0; i < 4; i++)
        rounded.p[i] = point_round(cubic.p[i], per_unit);
    if (cubic_is_line(&cubic))
        rounded = cubic_line(rounded.p[0], rounded.p[3]);
    for (int i = 0; i < 4; i++)
        error = greater(error, point_distance(rounded.p[i], cubic.p[i]));
    output_add(output, rounded, error);
    return error;
}
