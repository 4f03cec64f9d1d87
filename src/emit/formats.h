/* The formats of output, and how a file shows that odfmp wrote it. */
#ifndef ODFMP_EMIT_FORMATS_H
#define ODFMP_EMIT_FORMATS_H

#include "base/buffer.h"

typedef enum {
    OUTPUT_MP,
    OUTPUT_TEX,
    OUTPUT_TIKZ,
    OUTPUT_JSON,
    OUTPUT_POLY,
    OUTPUT_SVG,
    OUTPUT_PDF,
    OUTPUT_PNG,
    OUTPUT_COUNT
} OutputFormat;

/* The first formats come from templates. */
enum { TEMPLATE_COUNT = OUTPUT_TIKZ + 1 };

/* So many bytes of a file show whether it is odfmp's. */
enum { OUTPUT_SIGNED_BYTES = 512 };

typedef struct {
    const char *name; /* also the file's ending */
    bool picture;     /* its labels are set */
    bool editable;    /* it starts with a line that the user may delete, to keep the file */
    /* The signature counts only in its place, since other programs copy it along with a figure: on
     * this line, from 0, or else at this byte. */
    const char *signature;
    size_t line, byte;
} OutputKind;

extern const OutputKind OUTPUT_KINDS[OUTPUT_COUNT];

/* OUTPUT_COUNT if there is none. */
OutputFormat output_named(const char *name);

/* `start` is that of a file. One that is empty, or cut short within the signature, holds nobody's
 * work. */
bool output_is_ours(OutputFormat format, const Buffer *start);

#endif
