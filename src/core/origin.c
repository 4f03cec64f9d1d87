#include "core/origin.h"

#include <string.h>

#include "base/path.h"
#include "base/text.h"
#include "label/latex.h"
#include "spec/spec.h"

static const char *relative(const Inputs *inputs, const char *name) {
    Pool *pool = inputs->diag->pool;
    if (!name || !path_is_absolute(name))
        return name;
    const char *from = inputs->files->real_path(pool, inputs->folder);
    const char *to = inputs->files->real_path(pool, path_folder(pool, name));
    return from && to ? path_relative(pool, from, path_join(pool, to, path_name(name)))
                      : path_name(name);
}

void origin_make_names_relative(Inputs *inputs) {
    for (size_t i = 0; i < inputs->names.count; i++)
        inputs->names.items[i] = relative(inputs, inputs->names.items[i]);
    for (size_t i = 0; i < inputs->sums.count; i++)
        inputs->sums.items[i].name = relative(inputs, inputs->sums.items[i].name);
}

/* A warning may name a file as it was opened. */
static const char *without_folders(const Inputs *inputs, const char *warning) {
    for (size_t i = 0; i < inputs->paths.count; i++) {
        const char *path = inputs->paths.items[i];
        warning = text_replace(inputs->diag->pool, warning, path, path_name(path));
    }
    return warning;
}

/* TeX expands or drops some characters of a file's name, and the header parts names by bars. */
static bool tex_can_check(const char *name) {
    return !strpbrk(name, "$\"\t\n") && !strstr(name, " | ") && !strstr(name, "  ") &&
           !text_ends(name, " ");
}

void origin_add(const Inputs *inputs, double font_size, Buffer *fragment) {
    Buffer out = {.pool = fragment->pool};
    size_t header = strcspn(buffer_text(fragment), "\n");
    buffer_add(&out, fragment->bytes, header);
    buffer_printf(&out, " | %.2fpt", font_size / BP_PER_PT);
    for (size_t i = 0; i < inputs->sums.count; i++) {
        const Checksum *sum = inputs->sums.items + i;
        if (i == 0 || (sum->name && !strchr(sum->name, '"'))) /* which would stop TeX */
            buffer_printf(&out, " | %s%s%s", sum->digits, i ? " " : "",
                          i ? latex_comment(out.pool, sum->name) : "");
    }
    for (size_t i = 1; i < inputs->sums.count; i++)
        if (inputs->sums.items[i].name && !tex_can_check(inputs->sums.items[i].name))
            buffer_printf(&out,
                          "\n%% warning: TeX cannot tell whether %s has changed; give that file a "
                          "plainer name",
                          latex_comment(out.pool, inputs->sums.items[i].name));
    const Strings *warnings = &inputs->diag->warnings;
    for (size_t i = 0; i < warnings->count; i++) {
        const char *said = strstr(warnings->items[i], " warning: ");
        if (said)
            buffer_printf(&out, "\n%%%s", latex_comment(out.pool, without_folders(inputs, said)));
    }
    buffer_add(&out, fragment->bytes + header, fragment->length - header);
    pool_release(out.pool, fragment->bytes);
    *fragment = out;
}
