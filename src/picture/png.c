/* PNG, painted by cairo and packed by libpng. A large page is painted in bands, so memory does not
 * grow with its area. */
#include <cairo.h>
#include <png.h>
#include <string.h>

#include "picture/writers.h"

enum {
    PIXELS_PER_BP = 4,
    PIXELS_PER_METRE = 11339, /* 288 dpi */
    WIDEST = 32767,           /* cairo's limit */
    BAND_PIXELS = 1 << 23,
};

typedef struct {
    const Picture *picture;
    Buffer *out;
    int width, height, band; /* the last is rows painted at once */
    unsigned char *pixels;
    png_structp png;
    png_infop info;
} Raster;

static void trace(cairo_t *cairo, Paths paths) {
    for (size_t i = 0; i < paths.count; i++) {
        const Path *path = paths.items + i;
        cairo_move_to(cairo, path->points.items->x, path->points.items->y);
        if (!path_segments(path)) /* a dot */
            cairo_rel_line_to(cairo, 0, 0);
        for (size_t k = 0; k < path_segments(path); k++) {
            Cubic c = path_segment(path, k);
            if (cubic_is_line(&c))
                cairo_line_to(cairo, c.p[3].x, c.p[3].y);
            else
                cairo_curve_to(cairo, c.p[1].x, c.p[1].y, c.p[2].x, c.p[2].y, c.p[3].x, c.p[3].y);
        }
        if (path->closed)
            cairo_close_path(cairo);
    }
}

/* A failure shows in the status of `cairo`. */
static void paint_image(cairo_t *cairo, const Image *image, Box box) {
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)image->columns, (int)image->rows);
    unsigned char *pixels = cairo_image_surface_get_data(surface);
    size_t stride = (size_t)cairo_image_surface_get_stride(surface);
    uint32_t words[SHADES + 1] = {0};
    for (int shade = 0; shade < SHADES; shade++) {
        Color color = image->palette[shade];
        words[shade] =
            0xFF000000 | (uint32_t)(lround(255 * color.red) << 16 | lround(255 * color.green) << 8 |
                                    lround(255 * color.blue));
    }
    for (size_t row = 0; pixels && row < image->rows; row++)
        for (size_t column = 0; column < image->columns; column++)
            memcpy(pixels + row * stride + 4 * column,
                   words + image->shades[row * image->columns + column], 4);
    cairo_surface_mark_dirty(surface);
    cairo_save(cairo);
    cairo_translate(cairo, box.low.x, box.low.y);
    cairo_scale(cairo, (box.high.x - box.low.x) / (double)image->columns,
                (box.high.y - box.low.y) / (double)image->rows);
    cairo_set_source_surface(cairo, surface, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(surface);
}

static void paint(cairo_t *cairo, const Picture *picture, const Stroke *stroke) {
    if (stroke->image) {
        paint_image(cairo, stroke->image, stroke_image_box(stroke));
        return;
    }
    const Pen *pen = &stroke->pen;
    Matrix m = stroke->matrix;
    cairo_save(cairo);
    /* Less than one level of a pixel would never add up to anything. */
    double opacity = pen->opacity > 0 ? greater(pen->opacity, 1.0 / 255) : 0;
    cairo_set_source_rgba(cairo, pen->color.red, pen->color.green, pen->color.blue, opacity);
    if (stroke->paths.count) {
        trace(cairo, stroke->paths);
    } else if (m.a * m.d != m.b * m.c) {
        cairo_transform(cairo, &(cairo_matrix_t){m.a, m.b, m.c, m.d, m.e, m.f});
        trace(cairo, picture->glyphs.items[stroke->glyph].paths);
    }
    if (pen->stroked) {
        cairo_set_line_width(cairo, pen->width);
        cairo_set_line_cap(cairo, (cairo_line_cap_t)pen->cap); /* numbered as in PDF */
        cairo_set_line_join(cairo, (cairo_line_join_t)pen->join);
        if (pen->mitre >= 1)
            cairo_set_miter_limit(cairo, pen->mitre);
        cairo_set_dash(cairo, pen->dashes, pen->dash_count, 0);
        cairo_stroke(cairo);
    } else {
        cairo_fill(cairo);
    }
    cairo_restore(cairo);
}

static cairo_status_t paint_band(const Raster *raster, int top) {
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        raster->pixels, CAIRO_FORMAT_RGB24, raster->width, raster->band, 4 * raster->width);
    cairo_t *cairo = cairo_create(surface);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    cairo_translate(cairo, 0, -top);
    cairo_scale(cairo, PIXELS_PER_BP, PIXELS_PER_BP);
    for (size_t i = 0; i < raster->picture->strokes.count; i++)
        paint(cairo, raster->picture, raster->picture->strokes.items + i);
    cairo_status_t status = cairo_status(cairo);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return status;
}

/* Turns cairo's words into bytes of red, green and blue, in place. */
static const unsigned char *packed_row(const Raster *raster, int row) {
    unsigned char *bytes = raster->pixels + 4 * (size_t)raster->width * (size_t)row;
    for (size_t i = 0; i < (size_t)raster->width; i++) {
        uint32_t word = 0;
        memcpy(&word, bytes + 4 * i, sizeof word);
        for (size_t k = 0; k < 3; k++)
            bytes[3 * i + k] = (unsigned char)(word >> (16 - 8 * k));
    }
    return bytes;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libpng sets the type */
static void put_bytes(png_structp png, png_bytep bytes, size_t length) {
    buffer_add(png_get_io_ptr(png), (const char *)bytes, length);
}

static void keep_bytes(png_structp png) {
    (void)png;
}

/* With a valid size, all that can fail in libpng is memory. */
static void give_up(png_structp png, png_const_charp message) {
    (void)message;
    pool_fail(png_get_error_ptr(png));
}

static void release(void *context) {
    Raster *raster = context;
    png_destroy_write_struct(&raster->png, &raster->info);
}

static void start_file(Pool *pool, Raster *raster, const char *author) {
    char key[] = "Software";
    png_text text = {.compression = PNG_TEXT_COMPRESSION_NONE,
                     .key = key,
                     .text = pool_text(pool, author, strlen(author))};
    pool_defer(pool, release, raster);
    raster->png = png_create_write_struct(PNG_LIBPNG_VER_STRING, pool, give_up, NULL);
    raster->info = png_create_info_struct(raster->png);
    if (!raster->info)
        pool_fail(pool);
    png_set_write_fn(raster->png, raster->out, put_bytes, keep_bytes);
    png_set_IHDR(raster->png, raster->info, (png_uint_32)raster->width, (png_uint_32)raster->height,
                 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_set_pHYs(raster->png, raster->info, PIXELS_PER_METRE, PIXELS_PER_METRE,
                 PNG_RESOLUTION_METER);
    png_set_text(raster->png, raster->info, &text, 1);
    /* On line art, filters cost time and save no bytes. */
    png_set_filter(raster->png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
    png_write_info(raster->png, raster->info);
}

bool picture_write_png(Diag *diag, const Picture *picture, Imprint imprint, Buffer *out) {
    Point size = point_scale(picture->size, PIXELS_PER_BP);
    if (!(greater(size.x, size.y) <= WIDEST))
        return diag_error(diag, (Place){0}, "a PNG of %.0f by %.0f pixels exceeds the limit of %d",
                          size.x, size.y, WIDEST);
    Raster *raster = POOL_NEW(diag->pool, Raster, 1);
    *raster = (Raster){picture, out, (int)ceil(size.x), (int)ceil(size.y), 0, NULL, NULL, NULL};
    raster->band = (int)lesser(raster->height, BAND_PIXELS / ceil(size.x));
    raster->pixels = pool_resize(diag->pool, NULL, (size_t)raster->width * (size_t)raster->band, 4);
    start_file(diag->pool, raster, imprint.author);
    for (int row = 0; row < raster->height; row++) {
        cairo_status_t status = row % raster->band ? CAIRO_STATUS_SUCCESS : paint_band(raster, row);
        if (status != CAIRO_STATUS_SUCCESS)
            return diag_error(diag, (Place){0}, "cannot paint the PNG: %s",
                              cairo_status_to_string(status));
        png_write_row(raster->png, packed_row(raster, row % raster->band));
    }
    png_write_end(raster->png, NULL);
    release(raster);
    pool_release(diag->pool, raster->pixels);
    return true;
}

static void release_image(void *image) {
    png_image_free(image);
}

bool picture_rewrite_png(Diag *diag, const Buffer *png, Imprint imprint, Buffer *out) {
    static const png_color white = {255, 255, 255};
    png_image *image = POOL_NEW(diag->pool, png_image, 1);
    image->version = PNG_IMAGE_VERSION;
    pool_defer(diag->pool, release_image, image);
    bool read = png_image_begin_read_from_memory(image, png->bytes, png->length);
    image->format = PNG_FORMAT_RGB;
    size_t row_bytes = 3 * (size_t)image->width;
    unsigned char *pixels = pool_alloc(diag->pool, image->height, row_bytes);
    if (!read || !png_image_finish_read(image, &white, pixels, 0, NULL))
        return diag_error(diag, (Place){0}, "cannot read mpost's PNG: %s", image->message);
    Raster *raster = POOL_NEW(diag->pool, Raster, 1);
    *raster = (Raster){.out = out, .width = (int)image->width, .height = (int)image->height};
    start_file(diag->pool, raster, imprint.author);
    for (size_t row = 0; row < image->height; row++)
        png_write_row(raster->png, pixels + row * row_bytes);
    png_write_end(raster->png, NULL);
    return true;
}
