/* One description of the layout serves both ways. Numbers are stored as the machine holds them, so
 * they come back to the last bit. */
#include "typeset/setting.h"

#include <string.h>

typedef struct {
    Pool *pool;
    Buffer *out;    /* NULL when unpacking ... */
    const char *at; /* ... these */
    size_t left;
    bool broken;
} Packer;

static void pass_bytes(Packer *packer, void *bytes, size_t length) {
    packer->broken |= !packer->out && length > packer->left;
    if (packer->out) {
        buffer_add(packer->out, bytes, length);
    } else if (!packer->broken && length) {
        memcpy(bytes, packer->at, length);
        packer->at += length;
        packer->left -= length;
    }
}

#define PASS(packer, field) pass_bytes(packer, &(field), sizeof(field))

static void pass_flag(Packer *packer, bool *flag) {
    unsigned char byte = *flag;
    PASS(packer, byte);
    *flag = byte;
}

/* Passes an array's count, and returns its items: new and zeroed ones when unpacking. */
static void *pass_count(Packer *packer, void *items, size_t *count, size_t size) {
    PASS(packer, *count);
    if (packer->out)
        return items;
    packer->broken |= *count > packer->left;
    *count = packer->broken ? 0 : *count;
    return pool_alloc(packer->pool, *count, size);
}

#define PASS_COUNT(packer, array)                                                                  \
    ((array).items = pass_count(packer, (array).items, &(array).count, sizeof *(array).items))

static void pass_paths(Packer *packer, Paths *paths) {
    PASS_COUNT(packer, *paths);
    for (size_t i = 0; i < paths->count; i++) {
        Path *path = paths->items + i;
        pass_flag(packer, &path->closed);
        PASS_COUNT(packer, path->points);
        pass_bytes(packer, path->points.items, path->points.count * sizeof(Point));
        packer->broken |= path->points.count % 3 != 1;
    }
}

static void pass_name(Packer *packer, const char **name) {
    size_t length = packer->out ? strlen(*name) + 1 : 0;
    char *copy = packer->out ? pool_text(packer->pool, *name, length) : NULL;
    copy = pass_count(packer, copy, &length, 1);
    pass_bytes(packer, copy, length);
    packer->broken |= !length || copy[length - 1];
    *name = copy;
}

/* A label holds glyphs, and rules, which are plain strokes. */
static void pass_stroke(Packer *packer, Stroke *stroke, size_t glyphs) {
    pass_flag(packer, &stroke->pen.stroked);
    PASS(packer, stroke->pen.color);
    PASS(packer, stroke->pen.opacity);
    PASS(packer, stroke->pen.width);
    pass_paths(packer, &stroke->paths);
    PASS(packer, stroke->glyph);
    PASS(packer, stroke->matrix);
    packer->broken |= !stroke->paths.count && stroke->glyph >= glyphs;
}

static void pass_setting(Packer *packer, Setting *setting) {
    Picture *picture = &setting->picture;
    PASS(packer, setting->box);
    PASS_COUNT(packer, picture->glyphs);
    for (size_t i = 0; i < picture->glyphs.count; i++) {
        pass_name(packer, &picture->glyphs.items[i].name);
        pass_paths(packer, &picture->glyphs.items[i].paths);
    }
    PASS_COUNT(packer, picture->strokes);
    for (size_t i = 0; i < picture->strokes.count; i++)
        pass_stroke(packer, picture->strokes.items + i, picture->glyphs.count);
}

void settings_pack(const Setting *settings, size_t count, Buffer *out) {
    for (size_t i = 0; i < count; i++) {
        Setting copy = settings[i];
        pass_setting(&(Packer){.pool = out->pool, .out = out}, &copy);
    }
}

bool settings_unpack(const Buffer *bytes, size_t count, Setting *settings) {
    Packer packer = {.pool = bytes->pool, .at = bytes->bytes, .left = bytes->length};
    for (size_t i = 0; i < count; i++) {
        settings[i] = (Setting){0};
        pass_setting(&packer, settings + i);
    }
    return !packer.broken && !packer.left;
}
