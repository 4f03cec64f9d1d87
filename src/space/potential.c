#include "space/potential.h"

#include "math/solve.h"

/* In bp: for differences; and the distance from a valley's bottom at which its sides are steep. */
static const double STEP = 1e-5, BESIDE = 0.01;

/* As shares of a chord: the precision of a search, and the step of differences. */
static const double PRECISION = 1e-8, CHORD_STEP = 1e-6;

/* A smooth arc keeps an eighth of its chord times its turn from the corner of its tangents. A
 * crease keeps less than this share. */
static const double SHARPNESS = 1.0 / 32;

/* A root is multiple if the slope there is less than this share of that around it. */
static const double FLATNESS = 1e-4;

/* How far a wedge may bend, as a share of its length. */
static const double WEDGE_SLACK = 0.06;

/* In bp: a guess that lands farther away is not put to the function. */
static const double FARTHEST = 1e5;

/* In bp: the last step of a point that settles, and the width of a faint crease. */
static const double SETTLED = 1e-4, CREASE_WIDTH = 2e-3;

enum { BRINK_HALVINGS = 32, SETTLING_STEPS = 5 };

double potential_value(const Potential *potential, Vector at) {
    return vector_dot(at, at) < FARTHEST * FARTHEST ? potential->at(potential->context, at) : NAN;
}

Reading potential_read(const Potential *potential, Vector at) {
    return (Reading){at, potential_value(potential, at)};
}

Vector potential_gradient(const Potential *potential, Reading reading) {
    Vector gradient;
    for (int axis = 0; axis < 3; axis++) {
        Vector beside = reading.at;
        beside.on[axis] += STEP;
        gradient.on[axis] = (potential_value(potential, beside) - reading.value) / STEP;
        beside.on[axis] -= 2 * STEP;
        if (isnan(gradient.on[axis]))
            gradient.on[axis] = (reading.value - potential_value(potential, beside)) / STEP;
    }
    return vector_is_finite(gradient) ? gradient : vector_of(0, 0, 0);
}

Reading potential_brink(const Potential *potential, Reading inside, Vector outside) {
    for (int i = 0; i < BRINK_HALVINGS; i++) {
        Reading middle = potential_read(potential, vector_mix(inside.at, outside, 0.5));
        if (isnan(middle.value))
            outside = middle.at;
        else
            inside = middle;
    }
    return inside;
}

typedef struct {
    const Potential *potential;
    Vector from, to;
} Chord;

static double chord_at(void *context, double share) {
    const Chord *chord = context;
    return potential_value(chord->potential, vector_mix(chord->from, chord->to, share));
}

static double chord_rise(void *context, double share) {
    return chord_at(context, share + CHORD_STEP) - chord_at(context, share - CHORD_STEP);
}

/* For a multiple root, which has no slope of its own. `parity` is -1 if the sign is kept there. */
static Vector normal_beside(const Potential *potential, Vector at, Vector way, double parity) {
    for (int round = 0; round < 2; round++) {
        Vector slopes[2];
        for (int side = 0; side < 2; side++) {
            Vector beside = vector_step(at, vector_unit(way), side ? BESIDE : -BESIDE);
            slopes[side] = potential_gradient(potential, potential_read(potential, beside));
        }
        way = vector_step(slopes[1], slopes[0], parity);
    }
    return vector_unit(way);
}

MeshVertex potential_root(const Potential *potential, Reading a, Reading b) {
    double share = solve_bracket((Scalar){chord_at, &(Chord){potential, a.at, b.at}}, 0, a.value, 1,
                                 b.value, PRECISION);
    Reading root = potential_read(potential, vector_mix(a.at, b.at, share));
    if (!(fabs(root.value) <= 0.01 * greater(fabs(a.value), fabs(b.value))))
        return (MeshVertex){.at = NO_VECTOR};
    Vector gradient = potential_gradient(potential, root), chord = vector_sub(b.at, a.at);
    bool multiple =
        vector_length(gradient) * vector_length(chord) < FLATNESS * fabs(b.value - a.value);
    return (MeshVertex){.at = root.at,
                        .normal = multiple ? normal_beside(potential, root.at, chord, 1)
                                           : vector_unit(gradient)};
}

Reading potential_valley(const Potential *potential, Reading a, Reading b) {
    Chord chord = {potential, a.at, b.at};
    double first = chord_at(&chord, 2 * CHORD_STEP) - a.value,
           last = b.value - chord_at(&chord, 1 - 2 * CHORD_STEP);
    if (!(first * a.value < 0 && last * b.value > 0))
        return (Reading){a.at, NAN};
    double share = solve_bracket((Scalar){chord_rise, &chord}, CHORD_STEP, first, 1 - CHORD_STEP,
                                 last, PRECISION);
    return potential_read(potential, vector_mix(a.at, b.at, share));
}

MeshVertex potential_touch(const Potential *potential, Vector at, Vector way) {
    return (MeshVertex){.at = at, .normal = normal_beside(potential, at, way, -1)};
}

/* Whether the surface passes within `reach` of the point, going by `way`. */
static bool passes(const Potential *potential, Vector at, Vector way, double reach) {
    Vector step = vector_scale(vector_unit(way), 3 * reach);
    double twice = 2 * fabs(potential_value(potential, at));
    return twice < fabs(potential_value(potential, vector_step(at, step, 1))) &&
           twice < fabs(potential_value(potential, vector_step(at, step, -1)));
}

/* Of the cubic that has their normals, which may point to opposite sides. */
static MeshVertex middle_of_arc(const MeshVertex *a, const MeshVertex *b) {
    Vector chord = vector_sub(b->at, a->at),
           last = vector_scale(b->normal, vector_dot(a->normal, b->normal) < 0 ? -1 : 1),
           mean = vector_unit(vector_step(a->normal, last, 1));
    double bulge = vector_dot(vector_sub(last, a->normal), chord) / 8,
           lean = vector_dot(mean, chord) / vector_dot(chord, chord);
    return (MeshVertex){.at = vector_step(vector_mix(a->at, b->at, 0.5), mean, bulge),
                        .normal = vector_unit(vector_step(mean, chord, -1.5 * lean))};
}

/* The arc's middle moves to the nearer root of a parabola, or else to its vertex. */
MeshVertex potential_between(const Potential *potential, const MeshVertex *a, const MeshVertex *b) {
    MeshVertex middle = middle_of_arc(a, b);
    double reach = SHARPNESS * vector_distance(a->at, b->at), values[3];
    for (int i = 0; i < 3; i++)
        values[i] =
            potential_value(potential, vector_step(middle.at, middle.normal, (i - 1) * reach));
    double slope = (values[2] - values[0]) / 2, bend = values[2] + values[0] - 2 * values[1],
           square = slope * slope - 2 * bend * values[1],
           shift = square > 0 ? -2 * values[1] / (slope + copysign(sqrt(square), slope))
                              : -slope / bend;
    middle.at = vector_step(middle.at, middle.normal, fabs(shift) < 1 ? shift * reach : 0);
    return middle;
}

bool potential_is_smooth(const Potential *potential, const MeshVertex *a, const MeshVertex *b,
                         double error) {
    MeshVertex middle = middle_of_arc(a, b);
    return passes(potential, middle.at, middle.normal, error);
}

/* Of their tangent planes. Seen along the mean normal it lies on their chord, so the points of
 * neighbouring chords keep their order along the crease. */
static Vector meeting(const MeshVertex *a, const MeshVertex *b) {
    Vector chord = vector_sub(b->at, a->at), line = vector_cross(a->normal, b->normal);
    double before = fabs(vector_dot(b->normal, chord)), after = fabs(vector_dot(a->normal, chord)),
           square = vector_dot(line, line);
    if (square < LEAST_CREASE * LEAST_CREASE)
        return NO_VECTOR;
    Vector near = vector_step(a->at, chord, before / (before + after));
    Vector at = vector_step(near, vector_cross(b->normal, line),
                            vector_dot(a->normal, vector_sub(a->at, near)) / square);
    return vector_step(at, vector_cross(line, a->normal),
                       vector_dot(b->normal, vector_sub(b->at, near)) / square);
}

/* Where the surface would be if the function were linear. */
static MeshVertex foot_of(const Potential *potential, Reading reading) {
    Vector gradient = potential_gradient(potential, reading);
    return (MeshVertex){
        .at = vector_step(reading.at, gradient, -reading.value / vector_dot(gradient, gradient)),
        .normal = vector_unit(gradient)};
}

MeshVertex potential_settle(const Potential *potential, Vector at) {
    for (int i = 0; i < SETTLING_STEPS; i++) {
        MeshVertex foot = foot_of(potential, potential_read(potential, at));
        if (vector_distance(foot.at, at) < SETTLED)
            return foot;
        at = foot.at;
    }
    return (MeshVertex){.at = NO_VECTOR, .normal = NO_VECTOR};
}

/* Finds the middle of an arc, and returns by how much the normals of its halves turn unlike. */
static double halve_arc(const Potential *potential, MeshVertex arc[3]) {
    arc[1] = potential_settle(potential, vector_mix(arc[0].at, arc[2].at, 0.5));
    return 2 * vector_distance(arc[1].normal, vector_mix(arc[0].normal, arc[2].normal, 0.5));
}

/* Halving keeps the uneven turn of a crease, while that of a smooth arc fades. */
Vector potential_faint_crease(const Potential *potential, const MeshVertex *a,
                              const MeshVertex *b) {
    MeshVertex arc[3] = {
        potential_settle(potential, a->at), [2] = potential_settle(potential, b->at)};
    if (!(vector_distance(arc[0].normal, a->normal) + vector_distance(arc[2].normal, b->normal) <
          LEAST_FAINT_CREASE))
        return NO_VECTOR; /* at a multiple root the slope tells nothing */
    double uneven = halve_arc(potential, arc);
    for (int left = (int)ceil(log2(1 + vector_distance(a->at, b->at) / CREASE_WIDTH));
         left > 0 && uneven > LEAST_FAINT_CREASE; left--) {
        MeshVertex halves[2][3] = {{arc[0], [2] = arc[1]}, {arc[1], [2] = arc[2]}};
        double turns[] = {halve_arc(potential, halves[0]), halve_arc(potential, halves[1])};
        int kept = turns[1] > turns[0];
        for (int i = 0; i < 3; i++)
            arc[i] = halves[kept][i];
        uneven = turns[kept];
    }
    return uneven > LEAST_FAINT_CREASE ? arc[1].at : NO_VECTOR;
}

Vector potential_crease(const Potential *potential, const MeshVertex *a, const MeshVertex *b,
                        double error) {
    Vector at = meeting(a, b);
    double sharp = SHARPNESS * vector_distance(a->at, b->at) *
                   vector_length(vector_cross(a->normal, b->normal));
    bool found =
        vector_is_finite(at) &&
        passes(potential, at, vector_step(a->normal, b->normal, 1), lesser(sharp, error)) &&
        passes(potential, vector_mix(at, a->at, 0.5), a->normal, error) &&
        passes(potential, vector_mix(at, b->at, 0.5), b->normal, error);
    if (!found)
        return NO_VECTOR;
    MeshVertex feet[2]; /* nearer to it, and so truer */
    for (int i = 0; i < 2; i++) {
        Vector end = i ? b->at : a->at;
        Vector near = vector_mix(at, end, clamp(4 * error / vector_distance(at, end), 0.05, 1));
        feet[i] = foot_of(potential, potential_read(potential, near));
    }
    Vector truer = meeting(feet, feet + 1), line = vector_unit(vector_cross(a->normal, b->normal));
    truer = vector_step(truer, line, vector_dot(vector_sub(at, truer), line));
    return vector_distance(truer, at) < 8 * error ? truer : at;
}

bool potential_has_wedge(const Potential *potential, Reading a, Reading b) {
    MeshVertex feet[] = {foot_of(potential, a), foot_of(potential, b)};
    Vector at = meeting(feet, feet + 1),
           line = vector_unit(vector_cross(feet[0].normal, feet[1].normal)),
           mean = vector_step(feet[0].normal, feet[1].normal, 1);
    double length = vector_distance(a.at, b.at), reach = WEDGE_SLACK * length;
    bool holds = vector_is_finite(at);
    for (int i = 0; i < 2 && holds; i++) {
        Vector face = vector_cross(line, feet[i].normal);
        holds = passes(potential, vector_step(at, line, i ? length : -length), mean, reach) &&
                (passes(potential, vector_step(at, face, length), feet[i].normal, reach) ||
                 passes(potential, vector_step(at, face, -length), feet[i].normal, reach));
    }
    return holds;
}
