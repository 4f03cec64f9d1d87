#include "layout/rules.h"

/* In bp, around a framed note. */
static const double FRAME_WIDTH = 0.4;

void rule_add(Scribe *scribe, LayoutRule rule) {
    rule.proviso = scribe->proviso;
    ARRAY_PUSH(scribe->pool, scribe->rules.list, rule);
}

size_t rule_blank(Scribe *scribe) {
    size_t piece = scribe_new_piece(scribe);
    rule_add(scribe, (LayoutRule){VERB_DRAW, .piece = piece, .shapes = {0}});
    return piece;
}

void rule_draw(Scribe *scribe, size_t piece, Shapes shapes, Box area) {
    for (size_t i = 0; i < shapes.count; i++)
        area = shape_widen(shapes.items + i, area);
    rule_add(scribe, (LayoutRule){VERB_DRAW, .piece = piece, .shapes = shapes, .box = area});
}

size_t rule_text(Scribe *scribe, size_t piece, Label label) {
    rule_add(scribe, (LayoutRule){VERB_TEXT, .piece = piece, .label = label});
    return piece;
}

void rule_grow(Scribe *scribe, size_t piece, Point margin) {
    rule_add(scribe, (LayoutRule){VERB_GROW, .piece = piece, .margin = margin});
}

void rule_move(Scribe *scribe, size_t piece, Point align, Position x, Position y) {
    rule_add(scribe, (LayoutRule){VERB_MOVE, .piece = piece, .align = align, .to = {x, y}});
}

void rule_cover(Scribe *scribe, size_t piece, size_t other) {
    rule_add(scribe, (LayoutRule){VERB_COVER, .piece = piece, .other = other});
}

void rule_put(Scribe *scribe, size_t piece, size_t other) {
    rule_add(scribe, (LayoutRule){VERB_PUT, .piece = piece, .other = other});
}

void rule_clear(Scribe *scribe, size_t piece, size_t other, Proviso proviso) {
    rule_add(scribe, (LayoutRule){VERB_CLEAR, .piece = piece, .other = other});
    scribe->proviso = proviso;
}

void rule_try(Scribe *scribe, size_t piece, Alternatives places) {
    for (const Alternative *place = places.items; place < ARRAY_END(places); place++) {
        rule_move(scribe, piece, text_align(place->align), at_bp(place->at.x), at_bp(place->at.y));
        rule_add(scribe, (LayoutRule){VERB_WITHIN, .piece = piece, .box = place->room});
        scribe->proviso = IF_IT_FITS;
        /* The rivals lie on the page, and text that is yet to be turned does not. */
        for (size_t i = 0; i < MOST_RIVALS && scribe->rivals[i] && piece != TURNED_PIECE; i++)
            rule_clear(scribe, piece, scribe->rivals[i], IF_IT_FITS);
        scribe->proviso = OTHERWISE;
    }
}

void rule_note(Scribe *scribe, size_t piece, const Note *note, Position x, Position y) {
    size_t text = note->angle == 0 ? piece : TURNED_PIECE;
    Point align = text_align(note->align);
    LayoutRule painted = {.piece = text, .colored = note->colored, .color = note->color};
    painted.label = note->label;
    rule_add(scribe, painted);
    if (note->backing) {
        double margin = backing_margin(note->backing);
        rule_grow(scribe, text, (Point){margin, margin});
        painted.verb = VERB_GROUND;
        painted.width = note->backing == BACKING_FRAME ? FRAME_WIDTH : 0;
        rule_add(scribe, painted);
    }
    if (text != piece) {
        rule_draw(scribe, piece, (Shapes){0}, (Box){{0, 0}, {0, 0}});
        rule_try(scribe, text, note->first);
        Alternative roomiest =
            note->first.count ? ARRAY_LAST(note->first) : (Alternative){.align = note->align};
        rule_move(scribe, text, text_align(roomiest.align), at_bp(roomiest.at.x),
                  at_bp(roomiest.at.y));
        scribe->proviso = ALWAYS;
        rule_put(scribe, text, piece);
        rule_add(scribe, (LayoutRule){VERB_TURN, .piece = piece, .angle = note->angle});
        align = BY_ORIGIN;
    } else {
        rule_try(scribe, piece, note->first);
    }
    x.bp += note->at.x;
    y.bp += note->at.y;
    rule_move(scribe, piece, align, x, y);
    scribe->proviso = ALWAYS;
}

void rule_label(Scribe *scribe, Note note, Position x, Position y, size_t other) {
    if (!label_is_printed(note.label))
        return;
    rule_note(scribe, LOOSE_PIECE, &note, x, y);
    rule_put(scribe, LOOSE_PIECE, other);
}
