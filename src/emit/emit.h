/* A scene in, the bytes of each format out. */
#ifndef ODFMP_EMIT_EMIT_H
#define ODFMP_EMIT_EMIT_H

#include "base/source.h"
#include "emit/direct.h"
#include "emit/variables.h"
#include "script/script.h"

/* The first three come from templates; SVG, PDF and PNG are pictures, whose labels are set. */
typedef enum {
    OUTPUT_MP,
    OUTPUT_TEX,
    OUTPUT_TIKZ,
    OUTPUT_POLY,
    OUTPUT_SVG,
    OUTPUT_PDF,
    OUTPUT_PNG,
    OUTPUT_JSON,
    OUTPUT_COUNT
} OutputFormat;

enum { TEMPLATE_COUNT = OUTPUT_TIKZ + 1 };

/* Also the file's ending. */
const char *output_name(OutputFormat format);

/* OUTPUT_COUNT if there is none. */
OutputFormat output_named(const char *name);

bool output_is_picture(OutputFormat format);

/* Whether files of this format start with a line that says odfmp wrote them, and whether one does.
 */
bool output_has_header(OutputFormat format);
bool output_is_ours(const char *contents);

typedef struct {
    Inputs *inputs;
    const Figure *figure;
    const char *spec_name;       /* without its folder */
    Snippets choices;            /* the spec's `template` */
    const char *template_folder; /* or NULL */
    const atomic_bool *cancelled;
    bool list_files; /* fill in `files` */

    /* With these the pictures are drawn here; without a lettering, by mpost. */
    Lettering *lettering;
    Page page;

    /* Filled in by the functions below: */
    const Source *templates[TEMPLATE_COUNT];
    Value *variables;
    Script *script;
    Typesets labels;
    Strings files;   /* the user's that mpost and TeX read, absolute or from the spec's folder */
    Buffer drawn;    /* mpost's SVG */
    Picture picture; /* of size 0 until it is drawn, or read from that */
} Emitter;

bool emitter_find_templates(Emitter *emitter);

/* False if the user has a template for mpost, which only mpost can follow. */
bool emitter_can_draw(const Emitter *emitter);

bool emitter_runs_mpost(const Emitter *emitter, OutputFormat format);

/* Checks the labels of the finished scene. */
bool emitter_prepare(Emitter *emitter);

bool emitter_write(Emitter *emitter, OutputFormat format, Buffer *out);

#endif
