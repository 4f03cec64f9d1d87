#include "../support.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "typeset/btex.h"
#include "typeset/galley.h"
#include "typeset/search.h"

static void labels_are_found_as_metapost_finds_them(void **state) {
    const char *tex = btex_extract(*state, "verbatimtex\n%&latex\nfirst etex % btex no etex\n"
                                           "message \"btex nor etex\"; my_btex := 1;\n"
                                           "draw btex  one pretext\n etex; verbatimtex then etex\n"
                                           "draw 2btex two% etex;");
    assert_true(text_starts(tex, "%&latex\nfirst\n"));
    assert_true(text_ends(tex, BTEX_OPENING "\none pretext%\n" BTEX_CLOSING "\nthen\n" BTEX_OPENING
                                            "\ntwo%%\n" BTEX_CLOSING "\n\\end{document}\n"));
    assert_null(strstr(tex, "\nno"));
    assert_null(btex_extract(*state, "verbatimtex a etex draw origin;"));
    assert_null(btex_extract(*state, "draw btex a"));
}

static void only_labels_that_keep_to_themselves_share_a_run(void **state) {
    static const char *const shared[] = {"$\\frac{\\alpha}{2}$", "\\textcolor{red}{global}",
                                         "$\\begin{pmatrix}1\\end{pmatrix}$", "\\boxed{a}"};
    static const char *const alone[] = {"\\global\\count1=1",
                                        "\\input{a}",
                                        "\\today",
                                        "\\csname gdef\\endcsname",
                                        "\\stepcounter{page}",
                                        "\\parbox{1cm}{\\begin{equation}a\\end{equation}}"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        assert_true(galley_is_self_contained(shared[i]));
    for (size_t i = 0; i < COUNT_OF(alone); i++)
        assert_false(galley_is_self_contained(alone[i]));
    assert_false(galley_can_share((Manuscript){.preamble = {.text = "\\relax"}}));
}

static void an_error_is_traced_to_its_label(void **state) {
    static const Source spec = {"a.yaml", "1\n2\n3\n", 6};
    Typeset labels[] = {{"fine", {&spec, 1, 1}}, {"a \\nosuch", {&spec, 3, 1}}};
    TexRun run = {.manuscript = {.labels = {labels, 2, 2}},
                  .tex = btex_extract(*state, "btex fine etex btex a \\nosuch etex")};
    Source tex = {"", run.tex, strlen(run.tex)};
    run.log = text_format(*state, "This is TeX\n! Undefined control sequence.\nl.%d a \\nosuch\n",
                          place_at(&tex, strstr(run.tex, "a \\nosuch")).line);
    Diag diag = diag_make(*state, "a.yaml");
    assert_false(texlog_explain_tex(&diag, &run, ""));
    assert_ptr_equal(run.culprit, labels + 1);
    assert_true(text_starts(diag.printed.bytes, "a.yaml:3:1: error: TeX: Undefined control"));
    assert_string_equal(texlog_missing_file(*state, "\n! I can't find file `macros'.\n"),
                        "macros.tex");
}

static void relative_search_paths_start_from_the_current_folder(void **state) {
    assert_int_equal(setenv("TEXINPUTS", "styles//:/abs:$HOME/x:", 1), 0);
    assert_string_equal(*search_environment(*state, "/spec", "/here").items,
                        "TEXINPUTS=.:/spec:/here/styles//:/abs:$HOME/x:");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(labels_are_found_as_metapost_finds_them),
                                       TEST(only_labels_that_keep_to_themselves_share_a_run),
                                       TEST(an_error_is_traced_to_its_label),
                                       TEST(relative_search_paths_start_from_the_current_folder)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
