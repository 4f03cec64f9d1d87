#include "emit/formats.h"

#include <string.h>

#include "base/text.h"

const OutputKind OUTPUT_KINDS[OUTPUT_COUNT] = {
    [OUTPUT_MP] = {"mp", .editable = true, .signature = "% Written by odfmp"},
    [OUTPUT_TEX] = {"tex", .editable = true, .signature = "% Written by odfmp"},
    [OUTPUT_TIKZ] = {"tikz", .editable = true, .signature = "% Written by odfmp"},
    [OUTPUT_JSON] = {"json", .signature = " \"generator\": \"odfmp\"", .line = 1},
    [OUTPUT_POLY] = {"poly", .editable = true, .signature = "# Written by odfmp"},
    [OUTPUT_SVG] = {"svg", .picture = true, .signature = "<!--odfmp", .line = 1},
    [OUTPUT_PDF] = {"pdf", .picture = true, .signature = "%odfmp", .line = 1},
    /* The text of the chunk that follows IHDR and pHYs. */
    [OUTPUT_PNG] = {"png", .picture = true, .signature = "odfmp", .byte = 71},
};

OutputFormat output_named(const char *name) {
    OutputFormat format = 0;
    while (format < OUTPUT_COUNT && !text_alike(name, OUTPUT_KINDS[format].name))
        format++;
    return format;
}

bool output_is_ours(OutputFormat format, const Buffer *start) {
    static const char order_mark[] = "\xEF\xBB\xBF"; /* which an editor may add */
    const OutputKind *kind = OUTPUT_KINDS + format;
    const char *text = buffer_text(start);
    size_t at = text_starts(text, order_mark) ? strlen(order_mark) : kind->byte;
    for (size_t line = 0; line < kind->line && at < start->length; line++)
        at += strcspn(text + at, "\n") + 1;
    if (at >= start->length)
        return !start->length;
    size_t left = start->length - at, length = strlen(kind->signature);
    bool cut_short = !at && left < length;
    return (cut_short || left >= length) &&
           memcmp(text + at, kind->signature, cut_short ? left : length) == 0;
}
