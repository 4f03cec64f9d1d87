/* The one judge of where a label may stand. Whoever has a label with a choice opens a Choice,
 * offers it every possible place with a penalty of its own, and has the placer put the cheapest. A
 * cost of 1 is about what a slight preference is worth. */
#ifndef ODFMP_LAYOUT_PLACER_H
#define ODFMP_LAYOUT_PLACER_H

#include "layout/ink.h"

/* What it costs to touch each kind of ink. Each outweighs all that come before it. */
enum { COST_DASHED = 4, COST_LINE = 200, COST_SOLID = 2000, COST_TEXT = 20000 };

/* What counts against a place. */
typedef enum {
    HEED_TOUCH,   /* only the ink that it touches: the user or custom has all but chosen it */
    HEED_NEARBY,  /* also what lies near, and how far it reaches beyond the plot area */
    HEED_COVERED, /* what lies under a frame, which has its own margin and may hide nothing */
    HEED_OTHERS,  /* any ink but its own lines, in which it stands; see ink_set_own */
} Heed;

typedef struct {
    Note note;
    Quad quad;
    double strike; /* the sum of the costs above for all that it touches, or nearly touches */
    double cost;   /* with that */
    int tag;       /* the caller's */
} Offer;

typedef struct Placer Placer;

typedef struct {
    Placer *placer;
    Heed heed;
    LabelSize size;
    Offer best; /* its cost starts as the limit of what is acceptable */
    bool found;

    /* A further penalty that is dear to find. It is asked only about an offer that may yet win. */
    double (*objection)(const void *context, const Offer *offer);
    const void *context;

    /* With a size that may be wrong, the other offers are kept, to be handed on as alternatives. */
    bool keeps;
    ARRAY(Offer) kept;
} Choice;

/* Room that text has taken. */
typedef struct {
    Quad quad;
    size_t note;   /* of the scene, from 1; or 0 */
    bool pinned;   /* by the user, so automatic tick labels yield to it */
    bool doubtful; /* its size is a mere guess, so nothing is left out or cut for it */
} Claim;

/* A choice whose alternatives can be told only once all text stands. */
typedef struct {
    Choice choice;
    size_t note; /* from 1; or 0 for the legend */
} OpenChoice;

struct Placer {
    Sheet *sheet;
    Ink ink; /* made when it is first needed */
    ARRAY(Claim) claims;
    ARRAY(OpenChoice) open;
    Captions captions; /* a copy of the sketch's */
};

/* Once the scene has its shapes. The notes that it has by then stay where they are. */
Placer placer_open(Sheet *sheet);

/* Hands on the alternatives, and cuts the grid, hatching and dashed guides behind all text. */
void placer_close(Placer *placer);

Ink *placer_ink(Placer *placer);

/* Only offers that cost less than `limit` are accepted. */
Choice choice_open(Placer *placer, LabelSize size, Heed heed, double limit);
Choice choice_for(Placer *placer, Label label, Heed heed, double limit);

Quad choice_quad(const Choice *choice, const Note *note);

/* What a place costs. Once that is sure to be `enough`, it may stop counting. */
Offer choice_price(const Choice *choice, Note note, double penalty, double enough);

void choice_offer(Choice *choice, Note note, double penalty, int tag);

/* Whether the place would be free for a label so many times as wide and as tall. */
bool choice_has_room(const Choice *choice, const Offer *offer, Point times);

/* Adds the best note to the scene. It gets no white ground, which could hide a curve. */
void choice_put(Choice *choice);

/* The same for a frame: the scene's legend. No lines are cut for it. */
void choice_put_legend(Choice *choice);

/* Later labels keep away from it. */
void placer_claim(Placer *placer, Claim claim);

/* What a frame there would hide, in words; or NULL. */
const char *placer_hidden_by(Placer *placer, Quad frame);

#endif
