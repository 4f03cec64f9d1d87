/* Writes the rules of scene/rules.h, a phrase at a time. */
#ifndef ODFMP_LAYOUT_RULES_H
#define ODFMP_LAYOUT_RULES_H

#include "label/ruler.h"
#include "scene/scene.h"

enum { MOST_RIVALS = 4 };

typedef struct {
    Pool *pool;
    Ruler ruler;
    Rules rules;
    Proviso proviso; /* of the rules that are added */

    /* The latest pieces whose size and place are in doubt, or NO_PIECE; later ones try to avoid
     * them. */
    size_t rivals[MOST_RIVALS];
} Scribe;

/* Two pieces that serve one label after another; the second is the text within a turned one. */
enum { LOOSE_PIECE = WHOLE_FIGURE + 1, TURNED_PIECE };

#define BY_ORIGIN ((Point){AT_ORIGIN, AT_ORIGIN})

static inline Scribe scribe_open(Pool *pool, Ruler ruler) {
    return (Scribe){pool, ruler, {.last_piece = TURNED_PIECE}, ALWAYS, {NO_PIECE}};
}

static inline size_t scribe_new_piece(Scribe *scribe) {
    return ++scribe->rules.last_piece;
}

static inline Position at_bp(double bp) {
    return (Position){.bp = bp};
}

static inline Position at_share(size_t piece, double share, double em) {
    return (Position){.piece = piece, .share = share, .em = em};
}

void rule_add(Scribe *scribe, LayoutRule rule);

/* A new piece with no ink, whose box is just its origin. */
size_t rule_blank(Scribe *scribe);

/* The box is one that holds both `area` and the ink. */
void rule_draw(Scribe *scribe, size_t piece, Shapes shapes, Box area);

size_t rule_text(Scribe *scribe, size_t piece, Label label);
void rule_grow(Scribe *scribe, size_t piece, Point margin);
void rule_move(Scribe *scribe, size_t piece, Point align, Position x, Position y);
void rule_cover(Scribe *scribe, size_t piece, size_t other);
void rule_put(Scribe *scribe, size_t piece, size_t other);

/* Tests whether the two keep apart. Later rules have that proviso. */
void rule_clear(Scribe *scribe, size_t piece, size_t other, Proviso proviso);

/* Moves the piece to the first place at which it fits. If there are any, later rules are OTHERWISE.
 */
void rule_try(Scribe *scribe, size_t piece, Alternatives places);

/* The note as `piece`, with its colour, backing and angle, and `at` counted from (x, y). */
void rule_note(Scribe *scribe, size_t piece, const Note *note, Position x, Position y);

/* The same for a plain label, which is then put into `other`; nothing if it has no text. */
void rule_label(Scribe *scribe, Note note, Position x, Position y, size_t other);

#endif
