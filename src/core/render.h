/* The core: a spec in, its outputs out, in memory. It reads only through the files that it is
 * given, has its labels set by the typesetter that it is given, and prints nothing. Memory, time
 * and cores come with the pool of `diag`. */
#ifndef ODFMP_CORE_RENDER_H
#define ODFMP_CORE_RENDER_H

#include "emit/emit.h"
#include "plot/make.h"

typedef struct {
    const char *path;            /* of the spec; NULL for standard input */
    const char *folder;          /* from which the files that it names are found */
    const char *template_folder; /* searched before the built-in templates; or NULL */
    bool formats[OUTPUT_COUNT];
    PlotOptions plot;
} RenderOptions;

typedef enum {
    RENDER_DONE,
    RENDER_FAILED,
    RENDER_WAITS, /* the typesetter has said LABELS_LATER; advance again once it has them */
} RenderState;

typedef struct {
    Buffer outputs[OUTPUT_COUNT];
    Inputs inputs; /* what was read, even after a failure */
    Spec spec;
    Figure figure; /* without panels until it is laid out */

    /* The rest is the core's own. */
    RenderOptions options;
    const Source *yaml; /* of the spec, until it is known to be sound */
    Sketches sketches;
    Emitter emitter;
    size_t stage; /* the next to run */
    int rounds;   /* of setting labels */
} Render;

/* Only pictures need a typesetter. */
Render *render_open(Diag *diag, const Files *files, const Typesetter *typesetter,
                    const RenderOptions *options);

/* It reports running out of time as an error; running out of memory unwinds. */
RenderState render_advance(Render *render);

#endif
