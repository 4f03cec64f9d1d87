#include "solve/points.h"

#include "solve/arcs.h"
#include "solve/ends.h"
#include "solve/profile.h"
#include "solve/turns.h"
#include "solve/zeros.h"

enum { LOOKS = 16 }; /* at two curves, to put them in order */

typedef void Finder(Height *height);

static void find_zeros(Height *height) {
    Signal signal = signal_of_height(height);
    Search *search = height->subject->search;
    Zeros zeros = zeros_find(&signal);
    for (size_t i = 0; i < zeros.count; i++) {
        size_t count = search->found.points.count;
        zeros_record(&signal, zeros.items[i]);
        if (search->found.points.count == count)
            continue;
        Solution *solution = &ARRAY_LAST(search->found.points);
        if (!height->other) {
            solution->at = point_with(solution->at, height->axis, height->level);
            continue;
        }
        Spot tie;
        if (ends_read_place(height->subject, interval_of(solution->t), &tie) && !isnan(tie.at.x))
            solution->at = point_with(solution->at, height->axis, point_get(tie.at, height->axis));
        /* The flatter curve knows the height better. */
        Spot own = subject_spot(height->subject, solution->t),
             other = subject_spot(height->other, solution->t);
        double value = point_get(other.at, height->axis),
               noise = point_get(other.noise, height->axis);
        if (noise < point_get(own.noise, height->axis) && fabs(value) > noise &&
            !ends_read_place(height->other, interval_of(solution->t), &tie))
            solution->at = point_with(solution->at, height->axis, value);
    }
    ARRAY_RELEASE(search->pool, zeros);
}

/* The first and last points that the pieces of a graph take. */
static Intervals find_pieces(Subject *subject, int axis) {
    Height height = {subject, NULL, axis, 0};
    Signal signal = signal_of_height(&height);
    Profile profile = profile_take(&signal, WANT_PIECES);
    Intervals pieces = {0};
    for (size_t first = 0, count = 0; first < profile.count; first += count) {
        count = profile_piece(profile, first);
        double low = profile.items[first].reading.t,
               high = profile.items[first + count - 1].reading.t;
        ARRAY_PUSH(subject->search->pool, pieces,
                   (Interval){signal_attains(&signal, low, 1) ? low : NAN,
                              signal_attains(&signal, high, -1) ? high : NAN});
    }
    ARRAY_RELEASE(subject->search->pool, profile);
    return pieces;
}

/* One graph may end where the other starts, with no float at which both are defined. */
static void find_abutments(const Height *height) {
    Subject *subjects[] = {height->subject, height->other};
    Search *search = height->subject->search;
    Solutions before = search->found;
    Intervals pieces[] = {find_pieces(subjects[0], height->axis),
                          find_pieces(subjects[1], height->axis)};
    search->found = before; /* what only one of them hides is in no doubt */
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < pieces[side].count; i++)
            for (size_t k = 0; k < pieces[!side].count; k++) {
                double end = pieces[side].items[i].high, start = pieces[!side].items[k].low;
                if (start > end && start - end <= 16 * least_step(end, 0) &&
                    spots_agree(subject_spot(subjects[side], end),
                                subject_spot(subjects[!side], start)))
                    subject_report(subjects[side], end, interval_of(end));
            }
    for (int side = 0; side < 2; side++)
        ARRAY_RELEASE(search->pool, pieces[side]);
}

static void find_meetings(Height *height) {
    bool apart = interval_is_empty(
        interval_meet(height->subject->function->domain, height->other->function->domain));
    if (!apart)
        find_zeros(height);
    if (apart || height->subject->gaps || height->other->gaps)
        find_abutments(height);
}

static void find_turns(Height *height) {
    Signal signal = signal_of_height(height);
    Subject *subject = height->subject;
    Turning course = turns_find(&signal);
    for (size_t i = 0; i < course.turns.count; i++)
        if (!course.turns.items[i].pole)
            subject_report(subject, course.turns.items[i].t, course.turns.items[i].zone);
    /* A closed curve has no ends. */
    Spot start = subject_spot(subject, signal.domain.low),
         end = subject_spot(subject, signal.domain.high);
    if (course.first * course.last < 0 && spots_agree(start, end))
        subject_report(subject, start.t, interval_of(start.t));
    ARRAY_RELEASE(subject->search->pool, course.turns);
    ARRAY_RELEASE(subject->search->pool, course.pieces);
}

static void find_crossings(Height *height) {
    arcs_cross(height->subject, height->other ? height->other : height->subject);
}

static bool sharpen(Subject *subject, Interval fog) {
    const Function *function = subject->function;
    if (!function || !function->sharpen || interval_is_empty(fog))
        return false;
    function->sharpen(function->context); /* it may be sharp already */
    subject->sharp = fog;
    return true;
}

/* If rounding hides a stretch, the search runs again with more digits. */
static Solutions solve(Pool *pool, Finder *find, const Function *first, const Function *second,
                       int axis, double level) {
    Search search = search_start(pool);
    Subject subjects[] = {subject_of(&search, first), subject_of(&search, second)};
    Height height = {subjects, second ? subjects + 1 : NULL, axis, level};
    find(&height);
    bool again = sharpen(subjects, subjects[0].fog);
    if (sharpen(subjects + 1, subjects[find == find_meetings ? 0 : 1].fog) || again) {
        ARRAY_RELEASE(pool, search.found.points);
        search = search_start(pool);
        find(&height);
    }
    return search_finish(&search);
}

Solutions points_at_level(Pool *pool, const Function *function, int axis, double level) {
    return solve(pool, find_zeros, function, NULL, axis, level);
}

Solutions points_extreme(Pool *pool, const Function *function, int axis) {
    return solve(pool, find_turns, function, NULL, axis, 0);
}

/* Any order will do that depends on the curves alone. */
static bool precedes(const Function *a, const Function *b) {
    if (!a->enclose != !b->enclose)
        return a->enclose != NULL;
    for (unsigned long i = 0; i < LOOKS; i++) {
        double share = solve_scatter(i);
        Point p = a->at(a->context,
                        parameter_mix(a->domain.low, a->domain.high, share, a->geometric)),
              q = b->at(b->context,
                        parameter_mix(b->domain.low, b->domain.high, share, b->geometric));
        if (point_is_finite(p) != point_is_finite(q))
            return point_is_finite(p);
        if (point_is_finite(p) && (p.x != q.x || p.y != q.y))
            return p.x != q.x ? p.x < q.x : p.y < q.y;
    }
    return true;
}

Solutions points_common(Pool *pool, const Function *first, const Function *second) {
    if (first == second)
        return solve(pool, find_crossings, first, NULL, 0, 0);
    bool ordered = precedes(first, second),
         graphs = first->along != NO_AXIS && first->along == second->along;
    return solve(pool, graphs ? find_meetings : find_crossings, ordered ? first : second,
                 ordered ? second : first, graphs ? 1 - first->along : 0, 0);
}
