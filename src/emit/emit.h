/* A figure in, the bytes of each format out. */
#ifndef ODFMP_EMIT_EMIT_H
#define ODFMP_EMIT_EMIT_H

#include "base/source.h"
#include "emit/direct.h"
#include "emit/formats.h"
#include "emit/variables.h"
#include "script/script.h"

typedef struct {
    Inputs *inputs;
    const Typesetter *typesetter;
    const Figure *figure;
    const char *spec_name;       /* without its folder */
    const char *author;          /* "odfmp", and what else than the spec has shaped the figure */
    Snippets choices;            /* the spec's `template` */
    const char *template_folder; /* or NULL */

    /* With these the pictures are drawn here; without a lettering, by mpost. */
    Lettering *lettering;
    Page page;

    /* Filled in by the functions below: */
    const Source *templates[TEMPLATE_COUNT];
    Value *variables;
    Script *script;
    Typesets labels;
    Buffer drawn;    /* mpost's SVG */
    Picture picture; /* of size 0 until it is drawn, or read from that */
} Emitter;

bool emitter_find_templates(Emitter *emitter);

/* False if the user has a template for mpost, which only mpost can follow. */
bool emitter_can_draw(const Emitter *emitter);

/* Checks the labels of the finished figure. */
bool emitter_prepare(Emitter *emitter);

bool emitter_write(Emitter *emitter, OutputFormat format, Buffer *out);

#endif
