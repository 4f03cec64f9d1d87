/* The last step of layout, for whoever knows the labels' true sizes: layout/page.c, or MetaPost or
 * TeX with a document's fonts. Rules make numbered pieces, move them and put them into each other.
 * A piece is a drawing with an origin and a box. docs/templates.md describes each verb. */
#ifndef ODFMP_SCENE_RULES_H
#define ODFMP_SCENE_RULES_H

#include "scene/shape.h"

enum { NO_PIECE, WHOLE_FIGURE };

/* A share picks a coordinate of a piece: from 0 to 1 across its box, or one of these. */
#define AT_ORIGIN (-1.0)
#define AT_DIGITS (-2.0)

/* In em. A box lower than ONE_LINE is centred on its digits, whatever its ascenders and descenders;
 * a taller one on its middle. */
#define ONE_LINE 1.3
#define DIGITS_MIDDLE 0.32

static inline double share_of(double share, double low, double high, double em) {
    if (share == AT_DIGITS)
        return high - low < ONE_LINE * em ? DIGITS_MIDDLE * em : (low + high) / 2;
    return share == AT_ORIGIN ? 0 : low + share * (high - low);
}

/* A coordinate: a share of a piece where that now lies, or else 0; plus two lengths. */
typedef struct {
    size_t piece;
    double share, bp, em;
} Position;

typedef enum {
    VERB_TEXT,   /* the piece becomes `label`, perhaps in `color` */
    VERB_DRAW,   /* ... or `shapes`, of which there may be none, with `box` */
    VERB_GROW,   /* its box gains `margin` on every side */
    VERB_GROUND, /* its box is painted white behind it, with a frame of `width`, perhaps in `color`
                  */
    VERB_TURN,   /* about its origin, by `angle` */
    VERB_MOVE,   /* so that its shares `align` lie on `to` */
    VERB_COVER,  /* the box of `other` widens to hold its box */
    VERB_PUT,    /* the same, and its drawing goes into `other` */
    VERB_WITHIN, /* a test: it fits if its box lies within `box` */
    VERB_CLEAR,  /* a test: it fits if its box keeps off that of `other` */
} Verb;

/* By the last test. */
typedef enum { ALWAYS, IF_IT_FITS, OTHERWISE } Proviso;

typedef struct {
    Verb verb;
    Proviso proviso;
    size_t piece, other;
    union {
        Label label;
        struct {
            Shapes shapes;
            Box box;
            size_t panel; /* whose shapes they are, from 1; or 0 */
        };
        Point margin; /* in em */
        double width, angle;
        struct {
            Point align;
            Position to[2];
        };
    };
    bool colored;
    Color color;
} LayoutRule;

typedef struct {
    ARRAY(LayoutRule) list;
    size_t last_piece;
} Rules;

/* The direction that is so many degrees to the left of the x axis; exact at right angles. */
static inline Point point_at_degrees(double degrees) {
    double angle = degrees * PI / 180;
    return degrees == 0 ? (Point){1, 0} : point_round((Point){cos(angle), sin(angle)}, 1e5);
}

#endif
