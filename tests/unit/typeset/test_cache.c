#include "../support.h"

#include <string.h>

#include "os/file.h"
#include "os/folder.h"
#include "typeset/cache.h"
#include "typeset/setting.h"

static void settings_come_back_whole_or_not_at_all(void **state) {
    Setting two[2] = {{.box = {{0, -1}, {5, 7}}}, {.box = {{0, 0}, {1, 0.1}}}}, back[2];
    Path path = {0};
    path_line(*state, &path, (Point){1, 2});
    path_line(*state, &path, (Point){3, 4});
    ARRAY_PUSH(*state, two->picture.glyphs, (Glyph){"cmr10_97", {&path, 1, 1}});
    ARRAY_PUSH(*state, two->picture.strokes, (Stroke){.matrix = matrix_shift((Point){8, 9})});
    Buffer bytes = {.pool = *state};
    settings_pack(two, 2, &bytes);
    assert_true(settings_unpack(&bytes, 2, back));
    assert_string_equal(back->picture.glyphs.items->name, "cmr10_97");
    assert_near(ARRAY_LAST(back->picture.glyphs.items->paths.items->points).y, 4, 0);
    assert_near(back->picture.strokes.items->matrix.f, 9, 0);
    assert_near(back[1].box.high.y, 0.1, 0);
    assert_false(settings_unpack(&bytes, 1, back));
    while (bytes.length--)
        assert_false(settings_unpack(&bytes, 2, back));
}

static void put(Pool *pool, const char *folder, const char *name, const char *text) {
    assert_int_equal(file_write(path_join(pool, folder, name), text, strlen(text)), 0);
}

/* As in a later call, which has listed no folder yet. */
static bool holds(Pool *pool, const char *home, const Stamp *stamp) {
    return stamp_holds((StampSite){pool, memo_open(pool), home}, &stamp->bytes);
}

static Stamp stamp_of_macros(Pool *pool, const char *home) {
    Diag diag = diag_make(pool, "test");
    Guard guard = {0};
    Workspace workspace;
    StampSite site = {pool, memo_open(pool), home};
    pool->deadline.seconds = 60;
    double begun = stamp_begin(site);
    assert_true(workspace_open(&diag, &guard, home, &workspace));
    ARRAY_PUSH(pool, workspace.read, "macros.tex");
    Stamp stamp = stamp_make(site, &workspace, "\\input{macros}", begun);
    workspace_close(&workspace);
    return stamp;
}

static void a_stamp_minds_what_was_read_and_what_may_come_but_no_figure(void **state) {
    const char *home = folder_make_temporary(*state);
    put(*state, home, "macros.tex", "a");
    Stamp stamp = stamp_of_macros(*state, home);
    put(*state, home, "plot.yaml", "");
    put(*state, home, "plot.tex", "");
    put(*state, home, "plot.svg", "");
    assert_true(holds(*state, home, &stamp));
    put(*state, home, "amsmath.sty", "");
    assert_false(holds(*state, home, &stamp));
    stamp = stamp_of_macros(*state, home);
    assert_true(holds(*state, home, &stamp));
    put(*state, home, "macros.tex", "bb");
    assert_false(holds(*state, home, &stamp));
}

static void a_result_is_kept_under_its_key_and_folder(void **state) {
    const char *home = folder_make_temporary(*state), *key = "key";
    put(*state, home, "macros.tex", "a");
    Stamp stamp = stamp_of_macros(*state, home);
    Cache *cache = cache_open(*state, false);
    Buffer kept = {.pool = *state}, found = kept;
    Strings files = {0};
    buffer_put(&kept, "outlines");
    cache_keep(cache, home, (Strings){&key, 1, 1}, &kept, &stamp);
    assert_false(cache_recall(cache, home, "other", &found, &files));
    assert_false(cache_recall(cache, "/", key, &found, &files));
    assert_true(cache_recall(cache, home, key, &found, &files));
    assert_string_equal(found.bytes, "outlines");
    assert_string_equal(*files.items, "macros.tex");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(settings_come_back_whole_or_not_at_all),
        TEST(a_stamp_minds_what_was_read_and_what_may_come_but_no_figure),
        TEST(a_result_is_kept_under_its_key_and_folder)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
