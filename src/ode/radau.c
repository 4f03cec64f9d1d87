#include "ode/radau.h"

#include <complex.h>
#include <string.h>

enum { STAGES = QUINTIC, MODE_COUNT = 3, MOST_ITERATIONS = 12 };

static const double NODES[STAGES] = {0.05710419611451768, 0.2768430136381238, 0.5835904323689168,
                                     0.8602401356562195, 1.0};

/* From a quintic's rises at the nodes to its slopes there, and to its Bernstein coefficients. */
static const double DERIVATIVE[STAGES][STAGES] = {
    {8.755923977938362, 2.8919426153801173, -0.8751863962002651, 0.3997052079399655,
     -0.13370616384921583},
    {-7.161380720145387, 1.8060777240836443, 2.3637971760686085, -0.8659007802831346,
     0.2743380777751942},
    {4.122165246243374, -4.4960171258133945, 0.8567652453971776, 2.5183209492110645,
     -0.6570627571343601},
    {-3.8786632197240105, 3.3931519180649543, -5.188340906407187, 0.5812330525808164,
     2.809983655279712},
    {8.41242422359429, -6.970256116656661, 8.777114204150473, -18.2192823110881, 13.0}};
static const double BERNSTEIN[STAGES][STAGES] = {
    {5.556186788812927, -0.7282956996098426, 0.25050954423382377, -0.11840063343690857, 0.04},
    {-9.690412152464278, 6.331746206292098, -2.415722343315322, 1.1743882894875033, -0.4},
    {6.678991573117565, -5.309365639116815, 5.791594777766041, -3.3612207117667907, 1.2},
    {-1.6824848447188578, 1.3940512233313322, -1.7554228408300947, 3.64385646221762, -1.6},
    {0.0, 0.0, 0.0, 0.0, 1.0}};

/* An eigenvalue of DERIVATIVE with its vectors, as real and imaginary parts. One that stands for a
 * conjugate pair has its right vector doubled. They only steer Newton's method. */
static const struct {
    double value[2], left[STAGES][2], right[STAGES][2];
} MODES[MODE_COUNT] = {{{6.286704751729, 0},
                        {{30.04156772154, 0},
                         {13.86510785627, 0},
                         {3.480002774795, 0},
                         {-1.032008797825, 0},
                         {0.804303045074, 0}},
                        {{0.0125175862205, 0},
                         {0.001491670151895, 0},
                         {0.07298187638809, 0},
                         {0.3800914400036, 0},
                         {0.9219789736812, 0}}},
                       {{5.700953298672, 3.210265600309},
                        {{-18.20362484681, -4.744266808849},
                         {-9.573412289773, 5.343975690708},
                         {-0.09483034477642, 1.054873439866},
                         {-0.05463519094159, 1.332519869155},
                         {0.2926672836505, -0.5770746777087}},
                        {{-0.02083495618505, 0.02544781613812},
                         {-0.01391989722512, -0.04484919325057},
                         {0.03521066431382, -0.1484779823386},
                         {0.7398476506558, -0.3624488484302},
                         {1.815126409799, 0}}},
                       {{3.655694325464, 6.54373689936},
                        {{-3.204444536366, -2.247385998155},
                         {-2.754392362523, 2.389437911639},
                         {1.820641619099, 0.6262453668816},
                         {-0.6299896804364, -0.7100010883463},
                         {0.1635616463972, 0.2697766174821}},
                        {{0.01708109234626, 0.07950772296492},
                         {-0.08367538868535, -0.1573211278915},
                         {0.3844804418481, 0.1712821726249},
                         {-0.6302294966944, 0.7784087454018},
                         {-1.667741905714, 0}}}};

/* Between the nodes, where the quintic is held against the equations. */
static const double CHECKS[] = {0.43, 0.73};

/* Newton's method ends once it changes less than this share of the error that is wanted. */
static const double SETTLED = 0.03;

/* Beside the step times so fast a rate, the eigenvalues above would lose too many digits. */
static const double SWAMPING = 1e9;

typedef double complex Phasor;
typedef double Stages[STAGES][MOST_UNKNOWNS];

struct Radau {
    const Equations *equations;
    double step;
    /* If the step is that long: sums of the equations in which the fast motions cancel, a row each.
     * They are solved for in place of the equations themselves. */
    bool mixed;
    double mixture[MOST_UNKNOWNS * MOST_UNKNOWNS];
    size_t pivots[MODE_COUNT][MOST_UNKNOWNS];
    Phasor
        factors[]; /* for each mode, L and U of its eigenvalue less the step times the Jacobian */
};

Radau *radau_open(Pool *pool, const Equations *equations) {
    size_t entries = MODE_COUNT * equations->count * equations->count;
    Radau *radau = pool_alloc(pool, 1, sizeof *radau + entries * sizeof(Phasor));
    radau->equations = equations;
    return radau;
}

static Phasor phasor_of(const double parts[2]) {
    return parts[0] + parts[1] * (Phasor)I;
}

static double size_of(Phasor phasor) {
    return fabs(creal(phasor)) + fabs(cimag(phasor));
}

/* Gauss's elimination on the Jacobian alone, which `reduced` gets. Where a fast reaction takes from
 * one unknown what it gives to another, it cancels exactly, and so does its rounding. */
static void find_mixture(Radau *radau, double *reduced, const double *sizes) {
    size_t count = radau->equations->count;
    double *mixture = radau->mixture;
    for (size_t i = 0; i < count * count; i++)
        mixture[i] = i % (count + 1) == 0;
    for (UnknownSet open = unknowns_below(count); open;) {
        size_t row = 0, column = 0;
        double most = 0;
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; k < count && unknowns_have(open, i); k++) {
                double rate = fabs(reduced[i * count + k]) * (sizes[k] / sizes[i]);
                if (rate > most && fabs(reduced[i * count + k] * radau->step) > 1) {
                    most = rate;
                    row = i;
                    column = k;
                }
            }
        if (most == 0)
            return;
        open &= ~unknowns_one(row);
        for (size_t i = 0; i < count; i++) {
            double factor = reduced[i * count + column] / reduced[row * count + column];
            for (size_t k = 0; k < count && unknowns_have(open, i) && factor != 0; k++) {
                reduced[i * count + k] =
                    k == column ? 0 : reduced[i * count + k] - factor * reduced[row * count + k];
                mixture[i * count + k] -= factor * mixture[row * count + k];
            }
        }
    }
}

static void mix(const Radau *radau, double *vector) {
    size_t count = radau->equations->count;
    double sums[MOST_UNKNOWNS];
    if (!radau->mixed)
        return;
    for (size_t i = 0; i < count; i++) {
        sums[i] = 0;
        for (size_t k = 0; k < count; k++)
            sums[i] += radau->mixture[i * count + k] * vector[k];
    }
    memcpy(vector, sums, count * sizeof *sums);
}

/* Gauss's elimination. Pivots are weighed against the sizes of their unknowns, so that no small
 * unknown is found as the difference of large ones. Zeros cost nothing, so a chain is quick. The
 * diagonal is left inverted. */
static void factorise(Radau *radau, size_t mode, const double *jacobian, const double *sizes) {
    size_t count = radau->equations->count;
    Phasor *matrix = radau->factors + mode * count * count;
    double units[MOST_UNKNOWNS];
    for (size_t i = 0; i < count; i++) {
        units[i] = sizes[i];
        for (size_t k = 0; k < count; k++)
            matrix[i * count + k] = phasor_of(MODES[mode].value) *
                                        (radau->mixed ? radau->mixture[i * count + k] : i == k) -
                                    radau->step * jacobian[i * count + k];
    }
    for (size_t k = 0; k < count; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < count; i++)
            if (size_of(matrix[i * count + k]) * units[best] >
                size_of(matrix[best * count + k]) * units[i])
                best = i;
        radau->pivots[mode][k] = best;
        Phasor *pivot = matrix + k * count;
        for (size_t j = k; j < count && best != k; j++) {
            Phasor own = pivot[j];
            pivot[j] = matrix[best * count + j];
            matrix[best * count + j] = own;
        }
        units[best] = units[k];
        pivot[k] = 1 / pivot[k];
        for (Phasor *row = pivot + count; row < matrix + count * count; row += count) {
            if (row[k] == 0)
                continue;
            row[k] *= pivot[k];
            for (size_t j = k + 1; j < count; j++)
                row[j] -= row[k] * pivot[j];
        }
    }
}

static void substitute(const Radau *radau, size_t mode, Phasor *vector) {
    size_t count = radau->equations->count;
    const Phasor *matrix = radau->factors + mode * count * count;
    for (size_t k = 0; k < count; k++) {
        Phasor own = vector[radau->pivots[mode][k]];
        vector[radau->pivots[mode][k]] = vector[k];
        vector[k] = own;
        for (size_t i = k + 1; i < count; i++)
            if (matrix[i * count + k] != 0)
                vector[i] -= matrix[i * count + k] * own;
    }
    for (size_t k = count; k--;) {
        for (size_t j = k + 1; j < count; j++)
            if (matrix[k * count + j] != 0)
                vector[k] -= matrix[k * count + j] * vector[j];
        vector[k] *= matrix[k * count + k];
    }
}

/* By how much the equations' slopes exceed the drawn ones, at a share of the step and in its time.
 */
static bool find_defects(const Radau *radau, const Phase *from, double share, const double *rises,
                         double *drawn, double *defects) {
    const Equations *equations = radau->equations;
    double point[MOST_UNKNOWNS + 1];
    point[0] = from->t + share * radau->step;
    for (size_t i = 0; i < equations->count; i++) {
        point[i + 1] = from->y[i] + (from->carry[i] + rises[i]);
        if (!isfinite(point[i + 1]))
            return false;
    }
    if (!equations->slopes(equations->context, point, defects))
        return false;
    mix(radau, defects);
    mix(radau, drawn);
    for (size_t i = 0; i < equations->count; i++)
        defects[i] = radau->step * defects[i] - drawn[i];
    return true;
}

/* One step of Newton's method. `changes` gets the largest for each unknown. */
static bool improve(const Radau *radau, const Phase *from, Stages rises, double *changes) {
    size_t count = radau->equations->count;
    Stages defects;
    for (size_t stage = 0; stage < STAGES; stage++) {
        double drawn[MOST_UNKNOWNS];
        for (size_t i = 0; i < count; i++) {
            drawn[i] = 0;
            for (size_t k = 0; k < STAGES; k++)
                drawn[i] += DERIVATIVE[stage][k] * rises[k][i];
        }
        if (!find_defects(radau, from, NODES[stage], rises[stage], drawn, defects[stage]))
            return false;
    }
    Phasor parts[MODE_COUNT][MOST_UNKNOWNS];
    for (size_t mode = 0; mode < MODE_COUNT; mode++) {
        for (size_t i = 0; i < count; i++) {
            parts[mode][i] = 0;
            for (size_t stage = 0; stage < STAGES; stage++)
                parts[mode][i] += phasor_of(MODES[mode].left[stage]) * defects[stage][i];
        }
        substitute(radau, mode, parts[mode]);
    }
    for (size_t i = 0; i < count; i++) {
        changes[i] = 0;
        for (size_t stage = 0; stage < STAGES; stage++) {
            double change = 0;
            for (size_t mode = 0; mode < MODE_COUNT; mode++)
                change += creal(phasor_of(MODES[mode].right[stage]) * parts[mode][i]);
            if (!isfinite(change))
                return false;
            rises[stage][i] += change;
            changes[i] = greater(fabs(change), changes[i]);
        }
    }
    return true;
}

/* Iterates until the rises have settled, or gain no more. */
static bool collocate(const Radau *radau, const Phase *from, double error, Stages rises,
                      double *slips) {
    double before = INFINITY;
    for (int round = 0; round < MOST_ITERATIONS; round++) {
        if (!improve(radau, from, rises, slips))
            return false;
        double worst = 0;
        for (size_t i = 0; i < radau->equations->count; i++)
            worst = greater(slips[i] /
                                (fabs(from->y[i]) + fabs(rises[STAGES - 1][i]) + SMALLEST_UNKNOWN),
                            worst);
        if (worst <= SETTLED * error || (round > 1 && worst > before / 2))
            break;
        before = worst;
    }
    return true;
}

/* What steady defects do to the unknowns between two nodes: stiffness damps it. */
static void damp(const Radau *radau, double *errors) {
    size_t count = radau->equations->count;
    Phasor vector[MOST_UNKNOWNS];
    for (size_t i = 0; i < count; i++)
        vector[i] = errors[i];
    substitute(radau, 0, vector);
    for (size_t i = 0; i < count; i++)
        errors[i] = fabs(creal(vector[i]));
}

static bool estimate_errors(const Radau *radau, const Phase *from, Quintic *quintics) {
    size_t count = radau->equations->count;
    for (size_t check = 0; check < COUNT_OF(CHECKS); check++) {
        double rises[MOST_UNKNOWNS], drawn[MOST_UNKNOWNS], defects[MOST_UNKNOWNS];
        for (size_t i = 0; i < count; i++)
            rises[i] = quintic_rise(quintics + i, CHECKS[check], drawn + i);
        if (!find_defects(radau, from, CHECKS[check], rises, drawn, defects))
            return false;
        damp(radau, defects);
        for (size_t i = 0; i < count; i++)
            quintics[i].error = greater(quintics[i].error, defects[i]);
    }
    return true;
}

bool radau_step(Radau *radau, const Phase *from, double to, RadauHints hints, TrialStep *trial) {
    size_t count = radau->equations->count;
    Stages rises;
    double sizes[MOST_UNKNOWNS];
    radau->step = to - from->t;
    for (size_t i = 0; i < count; i++) {
        for (size_t stage = 0; stage < STAGES; stage++)
            rises[stage][i] =
                hints.before
                    ? quintic_rise(hints.before + i,
                                   1 + NODES[stage] * radau->step / hints.length_before, NULL) -
                          hints.before[i].rise[QUINTIC]
                    : 0;
        sizes[i] = fabs(from->y[i]) + fabs(rises[STAGES - 1][i]) + SMALLEST_UNKNOWN;
    }
    double jacobian[MOST_UNKNOWNS * MOST_UNKNOWNS];
    memcpy(jacobian, hints.jacobian, count * count * sizeof *jacobian);
    radau->mixed = fabs(radau->step) * hints.rate > SWAMPING;
    if (radau->mixed)
        find_mixture(radau, jacobian, sizes);
    for (size_t mode = 0; mode < MODE_COUNT; mode++)
        factorise(radau, mode, jacobian, sizes);
    if (!collocate(radau, from, hints.error, rises, trial->slips))
        return false;
    trial->end.t = to;
    for (size_t i = 0; i < count; i++) {
        Quintic *quintic = trial->quintics + i;
        *quintic = (Quintic){.base = from->y[i]};
        for (size_t k = 0; k < STAGES; k++)
            for (size_t stage = 0; stage < STAGES; stage++)
                quintic->rise[k + 1] += BERNSTEIN[k][stage] * rises[stage][i];
        phase_move(from, i, quintic->rise[QUINTIC], &trial->end);
        trial->end.slopes[i] =
            QUINTIC * (quintic->rise[QUINTIC] - quintic->rise[QUINTIC - 1]) / radau->step;
    }
    return estimate_errors(radau, from, trial->quintics);
}

/* Roundings have no sign, so they must not cancel: each is spread by itself. */
void radau_spread_noise(const Radau *radau, double *noise) {
    size_t count = radau->equations->count;
    double all[MOST_UNKNOWNS] = {0};
    for (size_t k = 0; k < count; k++) {
        double own[MOST_UNKNOWNS] = {0};
        own[k] = MODES[0].value[0] * radau->step * noise[k];
        mix(radau, own);
        damp(radau, own);
        for (size_t i = 0; i < count; i++)
            all[i] += own[i];
    }
    for (size_t i = 0; i < count; i++)
        noise[i] = all[i];
}
