/* Each curve is cut into arcs, and a tree of boxes finds the pairs of arcs that may meet. */
#include "solve/arcs.h"

#include "solve/gap.h"
#include "solve/turns.h"

enum { LEAF_ARCS = 8, LOOKS = 9 };

/* Near a pole, a point is lost once it is this many times the usual size, and this share of it is
 * noise. */
static const double FAR_OUT = 1e3, LOST = 1e-6;

typedef struct {
    Subject *subject;
    Intervals arcs;
    ARRAY(Box) boxes;  /* of the arcs */
    ARRAY(Turn) holes; /* turns in removable holes, which lie between arcs */
    Numbers open;      /* parameters at which a piece only tends to its end */
    double size;       /* of a usual point */
    Box *tree;         /* node n has the children 2 n and 2 n + 1 */
} ArcChain;

typedef struct {
    const ArcChain *chain;
    size_t node, first, count;
} Branch;

static MonotoneArc arc_over(Subject *subject, Interval span) {
    return (MonotoneArc){subject,
                         {subject_spot(subject, span.low), subject_spot(subject, span.high)}};
}

static double size_of(Point at) {
    return fabs(at.x) + fabs(at.y);
}

static double usual_size(Subject *subject) {
    const Function *function = subject->function;
    double sizes[LOOKS];
    Numbers seen = {sizes, 0, LOOKS};
    for (unsigned long i = 0; i < LOOKS; i++) {
        sizes[seen.count] =
            size_of(subject_at(subject, parameter_mix(function->domain.low, function->domain.high,
                                                      solve_scatter(i), function->geometric)));
        seen.count += sizes[seen.count] > 0;
    }
    numbers_sort(seen);
    return seen.count ? sizes[seen.count / 2] : INFINITY;
}

static bool is_lost(const ArcChain *chain, Spot spot) {
    return size_of(spot.at) > FAR_OUT * chain->size &&
           size_of(spot.noise) > LOST * size_of(spot.at);
}

/* Without the ends that are lost in the noise of a pole. */
static void add_arc(ArcChain *chain, Interval span) {
    MonotoneArc arc = arc_over(chain->subject, span);
    for (int i = 0; i < 2; i++) {
        double end = arc.ends[i].t, back = subject_step(chain->subject, end);
        while (is_lost(chain, arc.ends[i])) {
            back *= 8;
            if (back >= interval_width(span))
                return;
            arc.ends[i] = subject_spot(chain->subject, i ? end - back : end + back);
        }
        span = (Interval){arc.ends[0].t, arc.ends[1].t};
    }
    if (isnan(arc.ends[0].at.x) || isnan(arc.ends[1].at.x))
        return;
    ARRAY_PUSH(chain->subject->search->pool, chain->arcs, span);
    ARRAY_PUSH(chain->subject->search->pool, chain->boxes, arc_box(&arc));
}

/* Adds what no arc may span: turns, jumps and gaps. At a turn in a removable hole or at a pole,
 * that is its whole zone. */
static void add_cuts(ArcChain *chain, int axis, Intervals *cuts) {
    Subject *subject = chain->subject;
    Pool *pool = subject->search->pool;
    Height height = {subject, NULL, axis, 0};
    Signal signal = signal_of_height(&height);
    Turning course = turns_find(&signal);
    for (size_t i = 0; i < course.turns.count; i++) {
        Turn turn = course.turns.items[i];
        SignalValue top = signal_read(&signal, turn.t);
        bool sound = !turn.pole && top.noise <= 16 * signal_read(&signal, turn.zone.low).noise;
        ARRAY_PUSH(pool, *cuts, sound ? interval_of(turn.t) : turn.zone);
        if (!sound && !turn.pole &&
            size_of(subject_at(subject, turn.zone.low)) < FAR_OUT * chain->size)
            ARRAY_PUSH(pool, chain->holes, turn);
    }
    for (size_t i = 0; i < 2 * course.pieces.count; i++) {
        double end = i % 2 ? course.pieces.items[i / 2].high : course.pieces.items[i / 2].low;
        if (!signal_attains(&signal, end, i % 2 ? -1 : 1))
            ARRAY_PUSH(pool, chain->open, end);
    }
    for (size_t i = 0; i <= course.pieces.count; i++)
        ARRAY_PUSH(pool, *cuts,
                   (Interval){i ? course.pieces.items[i - 1].high : -INFINITY,
                              i < course.pieces.count ? course.pieces.items[i].low : INFINITY});
    ARRAY_RELEASE(pool, course.turns);
    ARRAY_RELEASE(pool, course.pieces);
}

static int by_start(const void *first, const void *second) {
    const Interval *a = first, *b = second;
    return a->low != b->low ? number_order(a->low, b->low) : number_order(a->high, b->high);
}

static void cut_into_arcs(ArcChain *chain) {
    const Function *function = chain->subject->function;
    for (size_t i = 1; !function->enclose && i < function->breaks.count; i++)
        add_arc(chain, (Interval){function->breaks.items[i - 1], function->breaks.items[i]});
    if (!function->enclose)
        return;
    Intervals cuts = {0};
    chain->size = usual_size(chain->subject);
    for (int axis = 0; axis < 2; axis++)
        if (axis != function->along)
            add_cuts(chain, axis, &cuts);
    ARRAY_SORT(cuts, by_start);
    double from = -INFINITY;
    for (size_t i = 0; i < cuts.count; i++) {
        Interval cut = cuts.items[i];
        bool lone = i && cut.low == from && interval_width(cut) > 0 &&
                    interval_width(cuts.items[i - 1]) > 0;
        if (isfinite(from) && (cut.low > from || lone))
            add_arc(chain, (Interval){from, cut.low});
        from = greater(from, cut.high);
    }
    ARRAY_RELEASE(chain->subject->search->pool, cuts);
}

static Branch child(Branch parent, size_t which) {
    size_t half = parent.count / 2;
    return (Branch){parent.chain, 2 * parent.node + which, parent.first + which * half,
                    which ? parent.count - half : half};
}

static Box grow_tree(Branch branch) {
    const ArcChain *chain = branch.chain;
    bool leaf = branch.count <= LEAF_ARCS;
    Box box = BOX_NONE;
    for (size_t i = 0; i < (leaf ? branch.count : 2); i++)
        box = box_hull(box,
                       leaf ? chain->boxes.items[branch.first + i] : grow_tree(child(branch, i)));
    chain->tree[branch.node] = box;
    return box;
}

static Branch chain_make(Subject *subject, ArcChain *chain) {
    *chain = (ArcChain){.subject = subject, .size = INFINITY};
    cut_into_arcs(chain);
    chain->tree = POOL_NEW(subject->search->pool, Box, 4 * (chain->arcs.count / LEAF_ARCS + 1));
    Branch root = {chain, 1, 0, chain->arcs.count};
    grow_tree(root);
    return root;
}

/* Drops the solutions since `from` that lie at this point, if it is one point. */
static void drop_joint(Solutions *found, size_t from, Spot end, Spot start) {
    Box joint = {point_sub(end.at, end.noise), point_add(end.at, end.noise)};
    Solution *points = found->points.items;
    for (size_t i = found->points.count; spots_agree(end, start) && i-- > from;)
        if (!isnan(points[i].at.x) && box_overlaps(joint, points[i].blur))
            points[i] = points[--found->points.count];
}

static void drop_open_ends(const ArcChain *chain, const MonotoneArc *arc, size_t from) {
    Search *search = chain->subject->search;
    for (size_t i = 0; i < 2 * chain->open.count && search->found.points.count > from; i++)
        if (arc->ends[i % 2].t == chain->open.items[i / 2])
            drop_joint(&search->found, from, arc->ends[i % 2], arc->ends[i % 2]);
}

static void cross_arcs(const ArcChain *a, size_t i, const ArcChain *b, size_t k) {
    Search *search = a->subject->search;
    if ((a == b && k <= i) || !box_overlaps(a->boxes.items[i], b->boxes.items[k]))
        return;
    if (search_is_spent(search) || search->found.points.count >= (size_t)4 * MOST_SOLUTIONS) {
        Box box = a->boxes.items[i];
        Interval *doubted = search->found.doubted;
        doubted[0] = interval_hull(doubted[0], (Interval){box.low.x, box.high.x});
        doubted[1] = interval_hull(doubted[1], (Interval){box.low.y, box.high.y});
        return;
    }
    MonotoneArc first = arc_over(a->subject, a->arcs.items[i]),
                second = arc_over(b->subject, b->arcs.items[k]);
    size_t count = search->found.points.count;
    gap_close(first, second);
    drop_open_ends(a, &first, count);
    drop_open_ends(b, &second, count);
    if (a != b)
        return;
    /* Where one arc goes on as another, the curve does not cross itself. Arcs between the two may
     * be too short to tell from a point. */
    bool next = true, seam = true;
    for (size_t between = i + 1; between < k && next; between++)
        next = spots_agree(first.ends[1], subject_spot(a->subject, a->arcs.items[between].high));
    for (size_t before = 0; before < i && seam; before++)
        seam = spots_agree(first.ends[0], subject_spot(a->subject, a->arcs.items[before].low));
    for (size_t after = k + 1; after < a->arcs.count && seam; after++)
        seam = spots_agree(second.ends[1], subject_spot(a->subject, a->arcs.items[after].high));
    if (next)
        drop_joint(&search->found, count, first.ends[1], second.ends[0]);
    if (seam)
        drop_joint(&search->found, count, second.ends[1], first.ends[0]);
}

static void cross_branches(Branch a, Branch b) {
    if (!box_overlaps(a.chain->tree[a.node], b.chain->tree[b.node]))
        return;
    bool leaves = a.count <= LEAF_ARCS && b.count <= LEAF_ARCS;
    for (size_t i = 0; i < 2 && !leaves; i++)
        cross_branches(a.count >= b.count ? child(a, i) : a, a.count >= b.count ? b : child(b, i));
    for (size_t i = 0; i < a.count && leaves; i++)
        for (size_t k = 0; k < b.count; k++)
            cross_arcs(a.chain, a.first + i, b.chain, b.first + k);
}

/* What the arcs on both sides of a hole meet at its edges is one point. */
static void bridge_holes(const ArcChain *chain) {
    Search *search = chain->subject->search;
    for (size_t i = 0; i < chain->holes.count; i++) {
        size_t count = search->found.points.count;
        subject_report(chain->subject, chain->holes.items[i].t, chain->holes.items[i].zone);
        if (search->found.points.count == count)
            continue;
        Solution hole = search->found.points.items[--search->found.points.count];
        for (Solution *solution = search->found.points.items;
             solution < search->found.points.items + count; solution++)
            if (!isnan(solution->at.x) && box_overlaps(solution->blur, hole.blur))
                *solution = hole;
    }
}

void arcs_cross(Subject *first, Subject *second) {
    ArcChain chains[2] = {{0}, {0}};
    Branch a = chain_make(first, chains), b = first == second ? a : chain_make(second, chains + 1);
    cross_branches(a, b);
    for (int i = 0; i < 2; i++) {
        if (chains[i].subject)
            bridge_holes(chains + i);
        ARRAY_RELEASE(first->search->pool, chains[i].holes);
        ARRAY_RELEASE(first->search->pool, chains[i].open);
        ARRAY_RELEASE(first->search->pool, chains[i].arcs);
        ARRAY_RELEASE(first->search->pool, chains[i].boxes);
        pool_release(first->search->pool, chains[i].tree);
    }
}
