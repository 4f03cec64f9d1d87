#include "layout/page.h"

#include "label/measure.h"
#include "layout/quad.h"
#include "scene/symbols.h"

/* Its items and its box count from its origin. */
typedef struct {
    PageItems items;
    Box box;
    Point origin;
} PagePiece;

typedef struct {
    Pool *pool;
    Ruler ruler;
    double em;
    PagePiece *pieces;
    bool draws; /* otherwise only the boxes are wanted */
    bool fits;
} Composer;

static void add_item(const Composer *composer, PageItems *items, PageItem item) {
    if (composer->draws)
        ARRAY_PUSH(composer->pool, *items, item);
}

static void make_text(const Composer *composer, const LayoutRule *rule, PagePiece *piece) {
    LabelSize size = measure_label(composer->ruler, rule->label);
    piece->box = (Box){{0, -size.depth * composer->em},
                       {size.width * composer->em, size.height * composer->em}};
    if (label_is_printed(rule->label))
        add_item(composer, &piece->items,
                 (PageItem){.label = rule->label,
                            .heading = {1, 0},
                            .color = rule->colored ? rule->color : BLACK});
}

static void add_ground(const Composer *composer, const LayoutRule *rule, PagePiece *piece) {
    Paint paints[] = {paint_fill(WHITE, 1),
                      paint_stroke(rule->colored ? rule->color : BLACK, rule->width, DASH_SOLID)};
    PageItems items = {0};
    for (size_t i = 0; i < COUNT_OF(paints); i++) {
        Shape *shape = POOL_NEW(composer->pool, Shape, 1);
        shape->paint = paints[i];
        ARRAY_PUSH(composer->pool, shape->paths, path_of_box(composer->pool, piece->box));
        add_item(composer, &items, (PageItem){.shape = shape});
    }
    ARRAY_EXTEND(composer->pool, items, piece->items);
    piece->items = items;
}

/* Only notes are turned, so a shape is a ground, whose points are the page's own. */
static void turn(PagePiece *piece, Point heading) {
    for (PageItem *item = piece->items.items; item < ARRAY_END(piece->items); item++) {
        item->origin = point_turned(item->origin, heading);
        item->heading = point_turned(item->heading, heading);
        Points points = item->shape ? item->shape->paths.items->points : (Points){0};
        for (size_t i = 0; i < points.count; i++)
            points.items[i] = point_turned(points.items[i], heading);
    }
    piece->box = quad_bounds((Quad){{0, 0}, heading, piece->box});
}

static double share_in(const Composer *composer, const PagePiece *piece, int axis, double share) {
    return share_of(share, point_get(piece->box.low, axis), point_get(piece->box.high, axis),
                    composer->em);
}

static void move(const Composer *composer, const LayoutRule *rule, PagePiece *piece) {
    for (int axis = 0; axis < 2; axis++) {
        Position to = rule->to[axis];
        const PagePiece *guide = composer->pieces + to.piece;
        double at = point_get(guide->origin, axis) + share_in(composer, guide, axis, to.share) +
                    to.bp + to.em * composer->em;
        piece->origin =
            point_with(piece->origin, axis,
                       at - share_in(composer, piece, axis, point_get(rule->align, axis)));
    }
}

static void follow(Composer *composer, const LayoutRule *rule) {
    PagePiece *piece = composer->pieces + rule->piece, *other = composer->pieces + rule->other;
    Box box = box_moved(piece->box, piece->origin);
    if (rule->verb == VERB_TEXT || rule->verb == VERB_DRAW)
        *piece = (PagePiece){.items = {piece->items.items, 0, piece->items.capacity}};
    switch (rule->verb) {
    case VERB_TEXT:
        make_text(composer, rule, piece);
        break;
    case VERB_DRAW:
        piece->box = rule->box;
        for (size_t i = 0; i < rule->shapes.count; i++)
            add_item(composer, &piece->items, (PageItem){.shape = rule->shapes.items + i});
        break;
    case VERB_GROW:
        piece->box = (Box){point_step(piece->box.low, rule->margin, -composer->em),
                           point_step(piece->box.high, rule->margin, composer->em)};
        break;
    case VERB_GROUND:
        add_ground(composer, rule, piece);
        break;
    case VERB_TURN:
        turn(piece, point_at_degrees(rule->angle));
        break;
    case VERB_MOVE:
        move(composer, rule, piece);
        break;
    case VERB_PUT:
    case VERB_COVER:
        other->box = box_hull(other->box, box);
        for (size_t i = 0; i < piece->items.count && rule->verb == VERB_PUT; i++) {
            PageItem item = piece->items.items[i];
            item.origin = point_add(item.origin, piece->origin);
            add_item(composer, &other->items, item);
        }
        break;
    case VERB_WITHIN:
        composer->fits = box_holds(rule->box, box);
        break;
    case VERB_CLEAR:
        composer->fits = !box_overlaps(box, box_moved(other->box, other->origin));
        break;
    }
}

static PagePiece *follow_all(Composer composer, const Rules *rules) {
    composer.pieces = POOL_NEW(composer.pool, PagePiece, rules->last_piece + 1);
    for (const LayoutRule *rule = rules->list.items; rule < ARRAY_END(rules->list); rule++)
        if (rule->proviso == ALWAYS || (rule->proviso == IF_IT_FITS) == composer.fits)
            follow(&composer, rule);
    return composer.pieces;
}

Box page_measure(Pool *pool, const Rules *rules, size_t piece, Ruler ruler, double em) {
    PagePiece *pieces = follow_all((Composer){.pool = pool, .ruler = ruler, .em = em}, rules);
    Box box = pieces[piece].box;
    pool_release(pool, pieces);
    return box;
}

Page page_compose(Pool *pool, const Figure *figure, Ruler ruler) {
    const Rules *rules = &figure->rules;
    PagePiece *pieces = follow_all(
        (Composer){pool, ruler, figure->panels.items[0].font_size, .draws = true}, rules);
    Page page = {pieces[WHOLE_FIGURE].items, pieces[WHOLE_FIGURE].box, {0}};
    for (const LayoutRule *rule = rules->list.items; rule < ARRAY_END(rules->list); rule++)
        if (rule->verb == VERB_DRAW && rule->panel)
            ARRAY_PUSH(pool, page.origins, pieces[rule->piece].origin);
    pool_release(pool, pieces);
    return page;
}
