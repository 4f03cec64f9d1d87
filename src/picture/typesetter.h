/* What the core asks of whoever sets its labels. */
#ifndef ODFMP_PICTURE_TYPESETTER_H
#define ODFMP_PICTURE_TYPESETTER_H

#include "label/latex.h"
#include "picture/picture.h"

#define SETTING_EM (10 * 72 / 72.27) /* in bp */

/* One label, set at 10 pt. */
typedef struct {
    Box box;         /* TeX's, around the start of the baseline; the y axis points up */
    Picture picture; /* around the same point; its y axis points down */
} Setting;

/* The labels of one figure. */
typedef struct {
    Snippet preamble;
    Typesets labels;
} Manuscript;

typedef enum {
    LABELS_SET,
    LABELS_LATER,     /* not yet: ask again */
    LABELS_DEPENDENT, /* they change each other, so they must be set as the figure is drawn */
    LABELS_FAILED,    /* there is an error */
} LabelsOutcome;

typedef struct {
    /* Fills in one setting for each label. */
    LabelsOutcome (*set)(void *context, Diag *diag, Manuscript manuscript, Setting *settings);
    /* Has mpost draw a MetaPost source with these labels, as "svg" or "png". False after an error.
     */
    bool (*draw)(void *context, Diag *diag, Manuscript manuscript, const char *source,
                 const char *format, Buffer *out);
    void *context;
} Typesetter;

#endif
