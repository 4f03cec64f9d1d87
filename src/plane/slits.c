#include "plane/slits.h"

#include "math/solve.h"
#include "plane/nodes.h"
#include "plane/plane.h"
#include "plane/verdict.h"

/* Into how many shares the work of a region is cut, one for each line that is searched. */
enum { WORK_SHARES = 8 };

/* In bp, between the points of a line that are tested; an end is then found by halving. */
static const double STRIDE = 0.5, MEETING_STRIDE = 2;
enum { HALVINGS = 10 };

/* In tolerances: the region holds this far from a slit, and a point stands for this much. */
static const double AROUND = 0.25, SPECK = 1e-6;

/* A line on which the condition may fail, and what is then known of one of its nodes. */
typedef struct {
    GuardLine line, pin;
} Suspect;

/* Its line's node is NO_NODE if the operation leaves no line out. */
static Suspect suspect_of(Tape *tape, int index) {
    TapeNode node = tape->nodes.items[index];
    GuardLine guard = {NO_NODE, 0};
    if (node.op == OP_TAN)
        return (Suspect){{nodes_call(tape, "cos", node.operands[0]), 0}, {index, NAN}};
    if (op_is_if(node.op))
        guard = (GuardLine){node.operands[0], node.number};
    else if (node.op == OP_DIV)
        guard.node = node.operands[1];
    else if (node.op == OP_POWER && node.number < 0)
        guard.node = node.operands[0];
    else if (node.op == OP_CALL && isfinite(node.routine->domain.low))
        guard = (GuardLine){node.operands[0], node.routine->domain.low};
    return (Suspect){guard, guard};
}

/* Of a point of the page at which the pins hold. */
static bool fails_at(Chart *chart, const GuardLine *pins, int count, Point page) {
    double tolerance = chart->problem.tolerance;
    for (int i = 0; i < 4; i++) {
        Point way = {cos(0.4 + i * PI / 2), sin(0.4 + i * PI / 2)};
        if (!(chart_at(chart, chart_from_page(chart, point_step(page, way, AROUND * tolerance))) >
              0))
            return false;
    }
    Box speck = box_grown((Box){page, page}, SPECK * tolerance);
    return chart_judge_pinned(chart, chart_box_from_page(chart, speck), pins, count) == BOX_OUTSIDE;
}

static bool is_left_out(Chart *chart, GuardLine pin, Point page) {
    return fails_at(chart, &pin, 1, page);
}

static Point strand_at(const Strand *line, double t) {
    return line->curve.at(line->curve.context, t);
}

/* The end of a slit, between a parameter that is on it and one that is not. */
static double end_between(Chart *chart, GuardLine guard, const Strand *line, double on,
                          double off) {
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (on + off) / 2;
        *(is_left_out(chart, guard, strand_at(line, middle)) ? &on : &off) = middle;
    }
    return on;
}

static void add_part(Pool *pool, const Strand *line, Interval span, Strands *slits) {
    if (!(span.low < span.high))
        return;
    Strand part = {.curve = line->curve, .seam = line->seam};
    part.closed = line->closed && interval_width(span) == (double)(line->samples.count - 1);
    ARRAY_PUSH(pool, part.samples,
               (Sample){.t = span.low, .at = strand_at(line, span.low), .link = LINK_GAP});
    for (size_t i = (size_t)span.low + 1; i <= (size_t)ceil(span.high); i++) {
        Sample sample = line->samples.items[i];
        sample.t = lesser(sample.t, span.high);
        sample.at = strand_at(line, sample.t);
        ARRAY_PUSH(pool, part.samples, sample);
    }
    ARRAY_PUSH(pool, *slits, part);
}

static void add_parts(Chart *chart, GuardLine guard, const Strand *line, Strands *slits) {
    const Sample *samples = line->samples.items;
    bool on = is_left_out(chart, guard, samples[0].at);
    double start = 0, before = 0;
    for (size_t i = 1; i < line->samples.count; i++) {
        int steps = 1 + (int)(point_distance(samples[i - 1].at, samples[i].at) / STRIDE);
        for (int k = 1; k <= steps; k++) {
            double t = (double)(i - 1) + (double)k / steps;
            bool now = is_left_out(chart, guard, strand_at(line, t));
            if (now && !on)
                start = end_between(chart, guard, line, t, before);
            if (on && !now)
                add_part(chart->pool, line,
                         (Interval){start, end_between(chart, guard, line, before, t)}, slits);
            on = now;
            before = t;
        }
    }
    if (on)
        add_part(chart->pool, line, (Interval){start, before}, slits);
}

typedef struct {
    Chart *chart;
    const Strand *line;
    GuardLine other;
} Meeting;

static double meeting_at(void *context, double t) {
    const Meeting *meeting = context;
    Point at = chart_from_page(meeting->chart, strand_at(meeting->line, t));
    return chart_guard_at(meeting->chart, meeting->other, at);
}

/* The points that are left out only where two lines cross, as in x ~= 1 or y ~= 1. */
static void add_meetings(Chart *chart, const Suspect pair[2], const Strand *line, Points *dots) {
    Meeting meeting = {chart, line, pair[1].line};
    const GuardLine pins[] = {pair[0].pin, pair[1].pin};
    const Sample *samples = line->samples.items;
    double from = 0, at_from = meeting_at(&meeting, 0);
    for (size_t i = 1; i < line->samples.count && !chart_is_spent(chart); i++) {
        int steps = 1 + (int)(point_distance(samples[i - 1].at, samples[i].at) / MEETING_STRIDE);
        for (int k = 1; k <= steps; k++) {
            double to = (double)(i - 1) + (double)k / steps, at_to = meeting_at(&meeting, to);
            if ((at_from < 0) != (at_to < 0) && !isnan(at_from + at_to)) {
                double t =
                    solve_bracket((Scalar){meeting_at, &meeting}, from, at_from, to, at_to, 1e-12);
                Point page = strand_at(line, t);
                bool root = fabs(meeting_at(&meeting, t)) <= 1e-6 * fabs(at_to - at_from);
                if (root && fails_at(chart, pins, 2, page) && !is_left_out(chart, pins[0], page) &&
                    !is_left_out(chart, pins[1], page))
                    ARRAY_PUSH(chart->pool, *dots, view_from_page(&chart->problem.view, page));
            }
            from = to;
            at_from = at_to;
        }
    }
}

/* The last of the suspects, alone and with each of those before it. */
static void search(Chart *chart, const Suspect *suspects, int count, Answer *slits) {
    Suspect own = suspects[count - 1];
    PlaneProblem problem = chart->problem;
    problem.surface.node = own.line.node;
    problem.seek = SEEK_LEVEL;
    problem.level = own.line.level;
    problem.most_work /= WORK_SHARES;
    Answer lines = plane_solve(chart->pool, &problem);
    for (size_t i = 0; i < lines.strands.count && !chart_is_spent(chart); i++) {
        add_parts(chart, own.pin, lines.strands.items + i, &slits->strands);
        for (int k = 0; k < count - 1; k++)
            add_meetings(chart, (Suspect[]){own, suspects[k]}, lines.strands.items + i,
                         &slits->dots);
    }
    for (size_t i = 0; i < lines.dots.count; i++)
        if (is_left_out(chart, own.pin, view_to_page(&problem.view, lines.dots.items[i])))
            ARRAY_PUSH(chart->pool, slits->dots, lines.dots.items[i]);
    slits->unresolved = box_hull(slits->unresolved, lines.unresolved);
}

/* Whether the node is one inequality, whose line is the region's edge wherever it is simple. */
static bool is_inequality(const Tape *tape, int index) {
    const TapeNode *nodes = tape->nodes.items, *node = nodes + index;
    return op_is_if(node->op) && node->op != OP_IF_EQUAL &&
           nodes[node->operands[1]].op == OP_NUMBER && nodes[node->operands[2]].op == OP_NUMBER;
}

Answer slits_find(Pool *pool, const PlaneProblem *region, bool plain) {
    Answer slits = {.unresolved = BOX_NONE, .noisy = BOX_NONE};
    Tape *tape = region->surface.tape;
    if (!tape)
        return slits;
    Chart *chart = chart_open(pool, region, NO_NODE, POOL_NEW(pool, Answer, 1));
    ARRAY(Suspect) suspects = {0};
    int whole = region->surface.node;
    for (int i = whole - (plain && is_inequality(tape, whole)); i >= 0; i--) {
        Suspect suspect = suspect_of(tape, i);
        GuardLine line = suspect.line;
        bool skipped = line.node == NO_NODE || tape->nodes.items[line.node].op == OP_NUMBER;
        for (const Suspect *other = suspects.items; other < ARRAY_END(suspects); other++)
            skipped |= other->line.node == line.node && other->line.level == line.level;
        if (skipped)
            continue;
        if (chart_is_spent(chart)) {
            slits.unresolved = view_box(&region->view);
            break;
        }
        ARRAY_PUSH(pool, suspects, suspect);
        search(chart, suspects.items, (int)suspects.count, &slits);
    }
    return slits;
}
