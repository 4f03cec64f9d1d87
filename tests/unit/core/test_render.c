/* The core with files in memory, and a typesetter that sets every label as a box. */
#include "../support.h"

#include <errno.h>
#include <string.h>

#include "base/text.h"
#include "core/render.h"

static const char *const FILES[][2] = {
    {"figs/a.yaml", "{title: WIDE, curves: [{data: t.csv}], size: [100bp, 50bp]}"},
    {"figs/t.csv", "0,0\n1,3\n"},
    {"figs/slow.yaml", "curves:\n- x\n- {y: f(x)}\nlua: function f(x) while true do end end"}};

static const char *text_of(const char *path) {
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        if (strcmp(FILES[i][0], path) == 0)
            return FILES[i][1];
    return NULL;
}

static int read_file(const char *path, size_t limit, Buffer *contents) {
    if (!text_of(path) || strlen(text_of(path)) > limit)
        return ENOENT;
    buffer_put(contents, text_of(path));
    return 0;
}

static bool exists(const char *path) {
    return text_of(path);
}

static bool same(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static bool is_stream(const char *path) {
    return !path;
}

static const char *real_path(Pool *pool, const char *path) {
    return text_format(pool, "/%s", path);
}

static const Files MEMORY = {read_file, exists, same, is_stream, real_path};

/* It is not ready the first time. */
static LabelsOutcome set_boxes(void *context, Diag *diag, Manuscript manuscript,
                               Setting *settings) {
    int *calls = context;
    (void)diag;
    for (size_t i = 0; i < manuscript.labels.count; i++) {
        bool wide = strcmp(manuscript.labels.items[i].tex, "WIDE") == 0;
        settings[i] = (Setting){.box = {{0, 0}, {wide ? 400 : 5, 7}}};
    }
    return ++*calls == 1 ? LABELS_LATER : LABELS_SET;
}

static void a_spec_becomes_outputs_without_a_disk_or_a_process(void **state) {
    int calls = 0;
    Diag diag = diag_make(*state, "figs/a.yaml");
    Typesetter boxes = {.set = set_boxes, .context = &calls};
    RenderOptions options = {.path = "figs/a.yaml", .folder = "figs/"};
    for (OutputFormat format = 0; format < OUTPUT_COUNT; format++)
        options.formats[format] = true;
    Render *render = render_open(&diag, &MEMORY, &boxes, &options);
    assert_int_equal(render_advance(render), RENDER_WAITS);
    assert_int_equal(render_advance(render), RENDER_DONE);
    assert_string_equal(buffer_text(&diag.printed), "");
    assert_non_null(strstr(render->outputs[OUTPUT_SVG].bytes, "width=\"404pt\""));
    assert_string_equal(render->inputs.paths.items[1], "figs/t.csv");
    for (OutputFormat format = 0; format < OUTPUT_COUNT; format++) {
        Buffer later = {.pool = *state};
        buffer_put(&later, "edited\n");
        buffer_add(&later, render->outputs[format].bytes, render->outputs[format].length);
        assert_true(output_is_ours(format, render->outputs + format));
        assert_false(output_is_ours(format, &later));
    }
}

static double ticking_clock(void) {
    static double now;
    return now += 1e-3;
}

static void lack_of_time_is_an_error_at_its_line(void **state) {
    Pool *pool = *state;
    pool->deadline = (Deadline){.clock = ticking_clock, .seconds = 1};
    Diag diag = diag_make(pool, "figs/slow.yaml");
    RenderOptions options = {.path = diag.subject, .folder = "figs/", .formats[OUTPUT_JSON] = true};
    assert_int_equal(render_advance(render_open(&diag, &MEMORY, NULL, &options)), RENDER_FAILED);
    assert_true(diag.faults.items->place.line >= 3);
    assert_non_null(strstr(diag.printed.bytes, "limit of 1 s"));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(a_spec_becomes_outputs_without_a_disk_or_a_process),
                                       TEST(lack_of_time_is_an_error_at_its_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
