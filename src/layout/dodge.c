#include "layout/dodge.h"

#include <string.h>

#include "layout/axes.h"

/* A label has WAYS: from home, so many steps to either side; and the same again out of its row. */
enum { SIDESTEPS = 10, IN_ROW = 2 * SIDESTEPS + 1, WAYS = 2 * IN_ROW, ZERO_STEPS = 3 };

/* In em: how far a label's end may pass its tick and still be read as its; and the step by which
 * the zero leaves the crossing. */
static const double PAST_TICK = 0.3, ZERO_GAP = 0.25;

/* In em: so near to the other axis, a label is in the row of that one. */
static const double OTHER_ROW = 0.9;

/* If so many labels, and such a share of a row, have no room along an axis, all move to the edge;
 * likewise if too few would be left to tell its scale. */
enum { MANY_STRUCK = 3, FEWEST_LEFT = 2 };
static const double STRUCK_SHARE = 0.4;

/* In em: how much farther than guessed a label of unknown size may reach; a few words. */
static const double UNKNOWN_REACH = 10;

/* No label goes so near halfway to the next tick that it could be that one's. */
static const double TO_NEIGHBOUR = 0.42;

/* For each em along the axis; for crossing it, which is worth a shift of about an em; for a second
 * row, which makes the figure taller; for each square em of a curve close by. */
static const double COST_SHIFT = 6, COST_ACROSS = 7, COST_SECOND_ROW = 25, COST_CLOSE = 10;

/* Labels in a row that are nearer than so many em start to read as one phrase. What each em less
 * costs is at first not worth a shift, and then it is. */
static const double ROW_GAP = 0.8, COST_IN_ROW = 5, TIGHT_GAP = 0.6, COST_TIGHT = 3;

/* The labels of one axis. */
typedef struct {
    Placer *placer;
    int index;
    Axis *axis;
    double em, height, depth; /* the last two, of the whole row */
    bool crossing, listed;
} DodgedRow;

static bool is_shown(const Tick *tick) {
    return !tick->hidden && label_is_printed(tick->label);
}

static DodgedRow row_of(Placer *placer, int index) {
    Sheet *sheet = placer->sheet;
    DodgedRow row = {.placer = placer,
                     .index = index,
                     .axis = sheet->scene->axes + index,
                     .em = sheet->scene->font_size,
                     .crossing = sheet->spec->axes == AXES_ORIGIN,
                     .listed = sheet->spec->axis[index].tick_kind == TICKS_LIST};
    for (size_t i = 0; i < row.axis->ticks.count; i++) {
        const Tick *tick = row.axis->ticks.items + i;
        LabelSize size = measure_label(sheet->ruler, is_shown(tick) ? tick->label : (Label){0});
        row.height = greater(row.height, size.height * row.em);
        row.depth = greater(row.depth, size.depth * row.em);
    }
    return row;
}

/* One way to set a label. */
typedef struct {
    Offer offer;
    double shift;
    bool away;
    Interval span; /* along the axis */
} Way;

typedef struct {
    const DodgedRow *row;
    Tick *tick;
    Choice choice;
    Way way;
} Plan;

typedef ARRAY(Plan) Plans;

/* A turned label points at its tick with one end, unless it lies along the axis. */
static Note turned_note(const DodgedRow *row, Note note, Point outward) {
    const Sheet *sheet = row->placer->sheet;
    note.angle = row->axis->angle;
    note.hangs =
        !row->index && !row->crossing &&
        sheet_label_size(sheet, sheet->scene->axes[AXIS_Y].label).x < sheet->scene->view.size.y;
    Point heading = point_at_degrees(note.angle);
    double end = point_dot(heading, outward), side = point_cross(heading, outward);
    note.align = end == 0 ? (Point){0.5, side < 0} : (Point){end < 0, 0.5};
    note.at = point_step(note.at, outward, end == 0 ? 0 : NEAR_SPACE * row->em * fabs(side));
    return note;
}

/* `away` is across the axis; or in a second row, if the axis is the frame. */
static Note tick_note(const DodgedRow *row, Label label, double position, bool away) {
    const Axis *axis = row->axis;
    bool across = away && row->crossing;
    double edge =
        across ? 2 * axis->level - axis->edge : axis->edge - (away ? ROW_PITCH * row->em : 0);
    double outward = across || row->index == AXIS_Y2 ? 1 : -1;
    Note note = {.label = label,
                 .at = row->index ? (Point){edge, position} : (Point){position, edge},
                 .align = {row->index ? outward < 0 : 0.5, 0.5}};
    if (axis->angle != 0)
        return turned_note(row, note, point_with((Point){0, 0}, !row->index, outward));
    if (row->index)
        return note;
    LabelSize size = measure_label(row->placer->sheet->ruler, label);
    bool tall = size.height + size.depth + 2 * backing_margin(BACKING_GROUND) >= ONE_LINE;
    note.at.y +=
        (across ? row->depth : -row->height) + (tall ? size.height : DIGITS_MIDDLE) * row->em;
    note.align.y = tall ? 1 : 0.5;
    return note;
}

static double farthest_shift(const DodgedRow *row, const Tick *tick, int way) {
    const Axis *axis = row->axis;
    Note note = tick_note(row, tick->label, tick->position, false);
    Box box = quad_bounds(sheet_note_quad(row->placer->sheet, &note));
    double farthest =
        (axis->angle != 0 ? row->em : point_get(point_sub(box.high, box.low), row->index > 0)) / 2 +
        PAST_TICK * row->em;
    for (const Tick *other = axis->ticks.items; other < ARRAY_END(axis->ticks); other++)
        if (way * (other->position - tick->position) > 0)
            farthest = lesser(farthest, TO_NEIGHBOUR * fabs(other->position - tick->position));
    return farthest;
}

static void note_crowding(const DodgedRow *row, const Tick *tick) {
    const Sheet *sheet = row->placer->sheet;
    diag_note(sheet->diag,
              tick->label.place.line ? tick->label.place : sheet->spec->axis[row->index].place,
              "there is no room for some tick labels, so they touch a curve or other text; list "
              "fewer ticks, set tick_rotate, or make the plot larger");
}

/* Whether a label there stands at a tick of the other axis, as that tick's own would. */
static bool is_at_other_tick(const DodgedRow *row, Box box) {
    const Axis *other = row->placer->sheet->scene->axes + !row->index;
    Interval along = {point_get(box.low, row->index), point_get(box.high, row->index)};
    if (greater(along.low - other->level, other->level - along.high) > OTHER_ROW * row->em)
        return false;
    for (size_t i = 0; i < other->ticks.count; i++) {
        double at = other->ticks.items[i].position;
        if (at > point_get(box.low, !row->index) - PAST_TICK * row->em &&
            at < point_get(box.high, !row->index) + PAST_TICK * row->em)
            return true;
    }
    return false;
}

static Way way_of(const Plan *plan, double shift, bool away) {
    const DodgedRow *row = plan->row;
    Note note = tick_note(row, plan->tick->label, plan->tick->position + shift, away);
    double penalty = COST_SHIFT * fabs(shift) / row->em;
    if (away) /* only level labels below a frame can have a second row */
        penalty += row->crossing                         ? COST_ACROSS
                   : row->index || row->axis->angle != 0 ? INFINITY
                                                         : COST_SECOND_ROW;
    Offer offer = choice_price(&plan->choice, note, 0, INFINITY);
    Box box = quad_bounds(offer.quad);
    if (away && row->crossing && row->index != AXIS_Y2 && is_at_other_tick(row, box))
        offer.strike += COST_SOLID;
    offer.cost = offer.strike + penalty;
    if (offer.cost > 0 && offer.strike < COST_LINE)
        offer.cost += COST_CLOSE / (row->em * row->em) *
                      ink_area(placer_ink(row->placer), INK_LINE,
                               quad_grown(offer.quad, NEAR_SPACE * row->em, NEAR_SPACE * row->em));
    return (Way){offer,
                 shift,
                 away,
                 {point_get(box.low, row->index > 0), point_get(box.high, row->index > 0)}};
}

static void list_ways(const Plan *plan, Way ways[WAYS]) {
    double farthest[2] = {farthest_shift(plan->row, plan->tick, 1),
                          -farthest_shift(plan->row, plan->tick, -1)};
    for (int i = 0; i < WAYS; i++) {
        int k = i % IN_ROW + 1, steps = k / 2;
        ways[i] = way_of(plan, farthest[k % 2] * steps / SIDESTEPS, i >= IN_ROW);
    }
}

static double pair_cost(const DodgedRow *row, const Way *a, const Way *b) {
    double gap = greater(a->span.low - b->span.high, b->span.low - a->span.high) / row->em;
    if (a->away != b->away || row->axis->angle != 0)
        return 0;
    if (gap < (row->index ? LINE_SPACE : WORD_SPACE) + row->placer->ink.cell / row->em)
        return COST_TEXT;
    return row->index
               ? 0
               : COST_IN_ROW * greater(0, ROW_GAP - gap) + COST_TIGHT * greater(0, TIGHT_GAP - gap);
}

/* The cheapest ways for a whole row, in which a label may make room for its neighbour. */
static void plan_together(const DodgedRow *row, Plan *plans, size_t count) {
    Pool *pool = row->placer->sheet->pool;
    Way *ways = POOL_NEW(pool, Way, count * WAYS); /* their costs become those of all so far */
    int *before = POOL_NEW(pool, int, count *WAYS), best = 0;
    for (size_t i = 0; i < count; i++) {
        Way *own = ways + i * WAYS;
        list_ways(plans + i, own);
        for (int k = 0; k < WAYS && i; k++) {
            double least = INFINITY;
            for (int j = 0; j < WAYS; j++) {
                double cost = own[j - WAYS].offer.cost + pair_cost(row, own + j - WAYS, own + k);
                before[i * WAYS + (size_t)k] = cost < least ? j : before[i * WAYS + (size_t)k];
                least = lesser(cost, least);
            }
            own[k].offer.cost += least;
        }
    }
    const Way *last = ways + (count - 1) * WAYS;
    for (int k = 1; k < WAYS; k++)
        best = last[k].offer.cost < last[best].offer.cost ? k : best;
    for (size_t i = count; i-- > 0; best = before[i * WAYS + (size_t)best])
        plans[i].way = ways[i * WAYS + (size_t)best];
    pool_release(pool, ways);
    pool_release(pool, before);
}

static bool is_wanted(const DodgedRow *row, const Tick *tick) {
    return row->listed || tick->foot;
}

/* The nearest label of the user's, doubtful or not, that comes within `reach` em along the line of
 * this one; or NULL. */
static const Claim *pinned_near(const DodgedRow *row, Quad quad, double reach, bool doubtful) {
    const Placer *placer = row->placer;
    Box box = quad_bounds(quad_grown(quad, reach * row->em, 0));
    const Claim *nearest = NULL;
    for (const Claim *claim = placer->claims.items; claim < ARRAY_END(placer->claims); claim++)
        if (claim->pinned && claim->doubtful == doubtful &&
            box_overlaps(quad_bounds(claim->quad), box) &&
            (!nearest || point_distance(claim->quad.origin, quad.origin) <
                             point_distance(nearest->quad.origin, quad.origin)))
            nearest = claim;
    return nearest;
}

/* The labels of a plain row are left to the rules, so that they share a baseline in any font. The
 * rules also tell whether an automatic one has room beside a label of unknown size. */
static void put_label(Plan *plan, Way way) {
    const DodgedRow *row = plan->row;
    const Claim *unknown =
        is_wanted(row, plan->tick) ? NULL : pinned_near(row, way.offer.quad, UNKNOWN_REACH, true);
    plan->tick->shift = way.shift;
    plan->tick->noted = way.away || unknown || row->axis->angle != 0 || row->index == AXIS_Y2;
    plan->choice.best = way.offer;
    plan->choice.best.note.yields_to = unknown ? unknown->note : 0;
    if (plan->tick->noted)
        choice_put(&plan->choice);
    else
        placer_claim(row->placer, (Claim){way.offer.quad, .doubtful = plan->choice.size.doubtful});
}

/* At home, unless a label of the user's is there. */
static void put_plainly(Plan *plan) {
    Note note = tick_note(plan->row, plan->tick->label, plan->tick->position, false);
    Way home = {.offer = {note, .quad = choice_quad(&plan->choice, &note)}};
    plan->tick->hidden = pinned_near(plan->row, home.offer.quad, LINE_SPACE, false);
    if (!plan->tick->hidden)
        put_label(plan, home);
}

/* Beside a frame, automatic labels were chosen to fit, and need no plan. */
static void plan_row(const DodgedRow *row, Plans *plans) {
    size_t first = plans->count;
    bool struck = false;
    for (Tick *tick = row->axis->ticks.items; tick < ARRAY_END(row->axis->ticks); tick++) {
        if (!is_shown(tick))
            continue;
        Plan plan = {row, tick,
                     .choice = choice_for(row->placer, tick->label, HEED_TOUCH, INFINITY)};
        if (row->crossing || is_wanted(row, tick))
            ARRAY_PUSH(row->placer->sheet->pool, *plans, plan);
        else
            put_plainly(&plan);
    }
    for (size_t i = first; i < plans->count; i++) {
        Plan *plan = plans->items + i;
        plan->way = way_of(plan, 0, false);
        struck |= plan->way.offer.strike > 0 ||
                  (i > first && pair_cost(row, &plan[-1].way, &plan->way) >= COST_TEXT);
    }
    if (struck)
        plan_together(row, plans->items + first, plans->count - first);
}

/* Whether too many labels would be left out, or one that was listed would lie on a curve. */
static bool is_overrun(const Plan *plans, size_t count) {
    size_t struck = 0;
    for (size_t i = 0; i < count; i++) {
        if (plans[i].tick->foot)
            return false;
        struck += plans[i].way.offer.strike >= COST_LINE;
    }
    if (plans->row->listed || count - struck < FEWEST_LEFT)
        return struck > 0;
    return struck >= MANY_STRUCK && (double)struck >= STRUCK_SHARE * (double)count;
}

static void plan_axis(DodgedRow *row, Plans *plans) {
    size_t first = plans->count;
    plan_row(row, plans);
    if (!row->crossing || row->index == AXIS_Y2 || row->axis->edge <= 0 || plans->count == first ||
        !is_overrun(plans->items + first, plans->count - first))
        return;
    plans->count = first;
    row->crossing = false;
    axes_label_at_edge(row->placer->sheet, row->index);
    plan_row(row, plans);
}

/* A plan knows only of its neighbours, so another label may have taken its place since. */
static void carry_out(Plan *plan) {
    const DodgedRow *row = plan->row;
    Way way = way_of(plan, plan->way.shift, plan->way.away), ways[WAYS];
    if (way.offer.strike >= COST_LINE) {
        list_ways(plan, ways);
        for (int k = 0; k < WAYS; k++)
            way = ways[k].offer.cost < way.offer.cost ? ways[k] : way;
    }
    if (way.offer.strike < COST_LINE || is_wanted(row, plan->tick)) {
        if (way.offer.strike >= COST_TEXT ||
            ink_meets(placer_ink(row->placer), INK_LINE, way.offer.quad))
            note_crowding(row, plan->tick);
        put_label(plan, way);
    } else if (pinned_near(row, way_of(plan, 0, false).offer.quad, WORD_SPACE, true)) {
        put_plainly(plan);
    } else {
        plan->tick->hidden = true;
    }
}

/* The user's own come first, and of each kind those that stay at home. */
static int turn_of(const Plan *plan) {
    return 2 * !is_wanted(plan->row, plan->tick) + (plan->way.shift != 0 || plan->way.away);
}

static Tick *zero_of(const DodgedRow *row) {
    for (size_t i = 0; i < row->axis->ticks.count; i++)
        if (row->axis->ticks.items[i].at == 0 && is_shown(row->axis->ticks.items + i))
            return row->axis->ticks.items + i;
    return NULL;
}

/* Where the axes cross at the origin, one label serves both. This hides the two, and returns the
 * axis whose label needs a corner; or UNSET. */
static int merge_zeros(const DodgedRow rows[2], Tick *zeros[2]) {
    bool struck[2];
    for (int i = 0; i < 2; i++) {
        const Axis *axis = rows[i].axis;
        if (axis->log || !interval_has(interval_between(axis->range[0], axis->range[1]), 0))
            return UNSET;
        zeros[i] = zero_of(rows + i);
        struck[i] = axis->edge > PAST_TICK * rows->em; /* by the other axis */
    }
    bool own[2] = {zeros[0] && zeros[0]->label.place.line, zeros[1] && zeros[1]->label.place.line};
    if (own[0] && own[1] && strcmp(zeros[0]->label.text, zeros[1]->label.text) != 0)
        return UNSET;
    int kept = own[0] != own[1] ? own[1] : !zeros[0] || (zeros[1] && struck[0] && !struck[1]);
    if (zeros[1 - kept])
        zeros[1 - kept]->hidden = true;
    if (!zeros[kept] || (!struck[kept] && struck[1 - kept]))
        return UNSET;
    zeros[kept]->hidden = true;
    return kept;
}

/* A zero so near a neighbour reads as the next in its row. */
static double object_to_neighbour(const void *context, const Offer *offer) {
    static const double COST_MISREAD = 5, ZERO_ROOM = 0.9, ZERO_HEADROOM = 0.4; /* em */
    const DodgedRow *row = context;
    const Ink *ink = placer_ink(row->placer);
    bool near = ink_meets(ink, INK_TEXT, quad_grown(offer->quad, ZERO_ROOM * row->em, 0)) ||
                ink_meets(ink, INK_TEXT, quad_grown(offer->quad, 0, ZERO_HEADROOM * row->em));
    return near ? COST_MISREAD : 0;
}

/* In the first free corner. `edge` is that of labels along the x axis itself. */
static void place_zero(const DodgedRow rows[2], double edge, int index, Tick *tick) {
    /* Custom has it at the lower left; a step away is worse than the next two corners. */
    static const double COST_CORNER = 1.5, COST_STEP = 3.75;
    Axis level = *rows->axis;
    DodgedRow row = rows[0];
    Choice choice = choice_for(row.placer, tick->label, HEED_TOUCH, INFINITY);
    LabelSize size = choice.size;
    choice.objection = object_to_neighbour;
    choice.context = rows;
    level.angle = 0;
    level.edge = edge;
    row.crossing = true;
    row.axis = &level;
    row.height = greater(rows->axis->angle == 0 ? row.height : 0, size.height * row.em);
    row.depth = size.depth * row.em;
    for (int corner = 0; corner < 4; corner++)
        for (int step = 0; step < ZERO_STEPS; step++) {
            double gap = (step + 1) * ZERO_GAP * row.em;
            Note note = tick_note(&row, tick->label,
                                  rows[1].axis->level + (corner % 2 ? gap : -gap), corner >= 2);
            note.align.x = corner % 2 == 0;
            choice_offer(&choice, note, COST_CORNER * corner + COST_STEP * step, 0);
        }
    /* Everybody knows where the origin is, so its 0 is not worth a piece of a curve. */
    bool wanted = is_wanted(rows + index, tick);
    if (choice.best.strike >= COST_TEXT && wanted)
        note_crowding(rows + index, tick);
    if (choice.best.strike < COST_LINE || wanted)
        choice_put(&choice);
    tick->hidden = !wanted;
    tick->noted = wanted;
}

Box dodge_row_bounds(Placer *placer, int index) {
    DodgedRow row = row_of(placer, index);
    Box bounds = BOX_NONE;
    for (size_t i = 0; i < row.axis->ticks.count; i++) {
        const Tick *tick = row.axis->ticks.items + i;
        if (!is_shown(tick))
            continue;
        Note note = tick_note(&row, tick->label, tick->position, false);
        bounds = box_hull(bounds, quad_bounds(sheet_note_quad(placer->sheet, &note)));
    }
    return bounds;
}

void dodge_ticks(Placer *placer) {
    if (!placer->sheet->sketch->frame.kind->rectangular)
        return;
    DodgedRow rows[] = {row_of(placer, AXIS_X), row_of(placer, AXIS_Y), row_of(placer, AXIS_Y2)};
    Tick *zeros[2] = {NULL, NULL};
    int cornered = rows->crossing ? merge_zeros(rows, zeros) : UNSET;
    Plans plans = {0};
    double edge = rows->axis->edge;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        plan_axis(rows + i, &plans);
    for (int turn = 0; turn < 4; turn++)
        for (size_t i = 0; i < plans.count; i++)
            if (turn_of(plans.items + i) == turn)
                carry_out(plans.items + i);
    ARRAY_RELEASE(placer->sheet->pool, plans);
    if (cornered != UNSET)
        place_zero(rows, edge, cornered, zeros[cornered]);
}
