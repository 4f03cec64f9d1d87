/* PDF, written from the picture itself: mpost has no PDF of its own, and its PostScript has no
 * opacity. Each glyph is a form that is drawn wherever it occurs. */
#include "base/text.h"
#include "picture/writers.h"

/* The objects before the glyphs' forms. */
enum { CATALOG = 1, PAGES, PAGE, CONTENTS, FIRST_GLYPH };

static void put_numbers(Buffer *out, const double *numbers, int count, int decimals,
                        const char *operator) {
    for (int i = 0; i < count; i++) {
        buffer_decimal(out, numbers[i], decimals);
        buffer_char(out, ' ');
    }
    buffer_put(out, operator);
}

static void put_paths(Buffer *out, Paths paths, int decimals) {
    for (size_t i = 0; i < paths.count; i++) {
        const Path *path = paths.items + i;
        double start[] = {path->points.items[0].x, path->points.items[0].y};
        put_numbers(out, start, 2, decimals, "m ");
        if (!path_segments(path))
            put_numbers(out, start, 2, decimals, "l ");
        for (size_t k = 0; k < path_segments(path); k++) {
            Cubic c = path_segment(path, k);
            double numbers[] = {c.p[1].x, c.p[1].y, c.p[2].x, c.p[2].y, c.p[3].x, c.p[3].y};
            if (cubic_is_line(&c))
                put_numbers(out, numbers + 4, 2, decimals, "l\n");
            else
                put_numbers(out, numbers, 6, decimals, "c\n");
        }
        buffer_put(out, path->closed ? "h " : "");
    }
}

/* Its number among those of the picture, to which it is added if it is new. */
static size_t opacity_number(Pool *pool, Numbers *opacities, double opacity) {
    for (size_t i = opacities->count; i-- > 0;)
        if (opacities->items[i] == opacity)
            return i;
    ARRAY_PUSH(pool, *opacities, opacity);
    return opacities->count - 1;
}

static void put_pen(Buffer *out, const Pen *pen, Numbers *opacities) {
    put_numbers(out, (double[]){pen->color.red, pen->color.green, pen->color.blue}, 3, 4,
                pen->stroked ? "RG " : "rg ");
    buffer_printf(out, "/O%zu gs ", opacity_number(out->pool, opacities, pen->opacity));
    if (!pen->stroked)
        return;
    put_numbers(out, &pen->width, 1, 4, "w ");
    if (pen->mitre >= 1)
        put_numbers(out, &pen->mitre, 1, 3, "M ");
    buffer_printf(out, "%d J %d j [", pen->cap, pen->join);
    put_numbers(out, pen->dashes, pen->dash_count, 3, "] 0 d\n");
}

static void put_image(Buffer *out, const Image *image, Box box) {
    buffer_put(out, "q ");
    put_numbers(
        out,
        (double[]){box.high.x - box.low.x, 0, 0, box.low.y - box.high.y, box.low.x, box.high.y}, 6,
        3, "cm\n");
    buffer_printf(out, "BI/W %zu/H %zu/BPC 8/CS[/I/RGB 255<%s>]/F[/AHx/Fl]ID %s>\nEI Q\n",
                  image->columns, image->rows, image_palette(out->pool, image),
                  image_deflated(out->pool, image, 0, image->rows));
}

static void put_contents(Buffer *out, const Picture *picture, int decimals, Numbers *opacities) {
    put_numbers(out, (double[]){1, 0, 0, -1, 0, picture->size.y}, 6, decimals, "cm\n");
    for (size_t i = 0; i < picture->strokes.count; i++) {
        const Stroke *stroke = picture->strokes.items + i;
        Matrix m = stroke->matrix;
        if (!i || !pen_equal(&stroke->pen, &stroke[-1].pen))
            put_pen(out, &stroke->pen, opacities);
        if (stroke->image) {
            put_image(out, stroke->image, stroke_image_box(stroke));
        } else if (stroke->paths.count) {
            put_paths(out, stroke->paths, decimals);
            buffer_put(out, stroke->pen.stroked ? "S\n" : "f\n");
        } else {
            buffer_put(out, "q ");
            put_numbers(out, (double[]){m.a, m.b, m.c, m.d}, 4, 7, "");
            put_numbers(out, (double[]){m.e, m.f}, 2, 3, "cm ");
            buffer_printf(out, "/G%zu Do Q\n", stroke->glyph);
        }
    }
}

typedef struct {
    Buffer *out;
    ARRAY(size_t) offsets;
} PdfFile;

static void put_object(PdfFile *writer, const char *entries, const Buffer *stream) {
    ARRAY_PUSH(writer->out->pool, writer->offsets, writer->out->length);
    buffer_printf(writer->out, "%zu 0 obj\n<<%s", writer->offsets.count, entries);
    if (stream)
        buffer_printf(writer->out, "/Length %zu>>\nstream\n%s\nendstream\nendobj\n", stream->length,
                      buffer_text(stream));
    else
        buffer_put(writer->out, ">>\nendobj\n");
}

static const char *page_entries(Pool *pool, const Picture *picture, Numbers opacities) {
    Buffer page = {.pool = pool};
    buffer_printf(&page, "/Type/Page/Parent %d 0 R/Contents %d 0 R/MediaBox[", PAGES, CONTENTS);
    put_numbers(&page, (double[]){0, 0, picture->size.x, picture->size.y}, 4, 3,
                "]/Resources<</ExtGState<<");
    for (size_t i = 0; i < opacities.count; i++) {
        const double *opacity = opacities.items + i;
        buffer_printf(&page, "/O%zu<</ca ", i);
        put_numbers(&page, opacity, 1, opacity_decimals(*opacity), "/CA ");
        put_numbers(&page, opacity, 1, opacity_decimals(*opacity), ">>");
    }
    buffer_put(&page, ">>/XObject<<");
    for (size_t i = 0; i < picture->glyphs.count; i++)
        buffer_printf(&page, "/G%zu %zu 0 R", i, FIRST_GLYPH + i);
    buffer_put(&page, ">>>>");
    return buffer_text(&page);
}

/* The page as one figure with a description, in UTF-16; `root` is the number of the first object.
 */
static void put_structure(PdfFile *writer, size_t root, const char *alt) {
    Pool *pool = writer->out->pool;
    put_object(writer,
               text_format(pool, "/Type/StructTreeRoot/K %zu 0 R/ParentTree<</Nums[0[%zu 0 R]]>>",
                           root + 1, root + 1),
               NULL);
    Buffer figure = {.pool = pool};
    buffer_printf(&figure, "/Type/StructElem/S/Figure/P %zu 0 R/Pg %d 0 R/K 0/Alt<FEFF", root,
                  PAGE);
    while (*alt) {
        unsigned code = utf8_next(&alt);
        if (code > 0xFFFF && code != UTF8_INVALID)
            buffer_printf(&figure, "%04X%04X", 0xD7C0 + (code >> 10), 0xDC00 + (code & 0x3FF));
        else
            buffer_printf(&figure, "%04X", code == UTF8_INVALID ? ' ' : code);
    }
    buffer_char(&figure, '>');
    put_object(writer, buffer_text(&figure), NULL);
}

void picture_write_pdf(const Picture *picture, Imprint imprint, Buffer *out) {
    Pool *pool = out->pool;
    Numbers opacities = {0};
    PdfFile writer = {.out = out};
    Buffer stream = {.pool = pool};
    buffer_printf(out, "%%PDF-1.4\n%%%s\n", imprint.author);
    size_t structure = FIRST_GLYPH + picture->glyphs.count;
    const char *tags =
        imprint.alt
            ? text_format(pool, "/MarkInfo<</Marked true>>/StructTreeRoot %zu 0 R", structure)
            : "";
    put_object(&writer, text_format(pool, "/Type/Catalog/Pages %d 0 R%s", PAGES, tags), NULL);
    put_object(&writer, text_format(pool, "/Type/Pages/Kids[%d 0 R]/Count 1", PAGE), NULL);
    buffer_put(&stream, imprint.alt ? "/Figure<</MCID 0>>BDC\n" : "");
    put_contents(&stream, picture, imprint.decimals, &opacities);
    buffer_put(&stream, imprint.alt ? "EMC" : "");
    put_object(&writer,
               text_format(pool, "%s%s", page_entries(pool, picture, opacities),
                           imprint.alt ? "/StructParents 0" : ""),
               NULL);
    put_object(&writer, "", &stream);
    for (size_t i = 0; i < picture->glyphs.count; i++) {
        const Glyph *glyph = picture->glyphs.items + i;
        buffer_cut(&stream, 0);
        put_paths(&stream, glyph->paths, 2);
        buffer_put(&stream, glyph->paths.count ? "f" : "");
        put_object(&writer, "/Type/XObject/Subtype/Form/Resources<<>>/BBox[-9999 -9999 9999 9999]",
                   &stream);
    }
    if (imprint.alt)
        put_structure(&writer, structure, imprint.alt);
    size_t table = out->length, count = writer.offsets.count;
    buffer_printf(out, "xref\n0 %zu\n0000000000 65535 f \n", count + 1);
    for (size_t i = 0; i < count; i++)
        buffer_printf(out, "%010zu 00000 n \n", writer.offsets.items[i]);
    buffer_printf(out, "trailer\n<</Size %zu/Root %d 0 R>>\nstartxref\n%zu\n%%%%EOF\n", count + 1,
                  CATALOG, table);
}
