#include "typeset/mpost.h"

#include <string.h>

#include "base/text.h"
#include "os/file.h"
#include "os/folder.h"

#define FIGURE "odfmp-figure"

/* All that goes before a source stays on its first line, so that its lines keep their numbers.
 *
 * mpost writes this word before a label's CMYK colour, but does not define it. */
static const char CMYK[] =
    "def cmyk(expr c, m, y, k) = (max(0, 1-c-k), max(0, 1-m-k), max(0, 1-y-k)) enddef; ";

/* Its SVG rounds CMYK colours down to 0 or 1, so a figure that has any is rebuilt in RGB; `within`
 * looks inside the one clip or box that holds all of a picture. Versions differ in how they move a
 * figure onto the page, so it is put where none has to. */
const char MPOST_MENDING[] =
    "boolean odfmp_found; vardef odfmp_rgb(expr p) = save odfmp_q; picture odfmp_q; "
    "odfmp_q := nullpicture; "
    "for o within p: addto odfmp_q also if clipped o or bounded o: odfmp_rgb(o) "
    "elseif cmykcolor colorpart o: hide(odfmp_found := true) "
    "o withcolor cmyk(cyanpart o, magentapart o, yellowpart o, blackpart o) else: o fi; endfor "
    "if clipped p: clip else: setbounds fi odfmp_q to pathpart p; odfmp_q enddef; "
    "def odfmp_mend = begingroup save odfmp_p; picture odfmp_p; odfmp_p := currentpicture; "
    "odfmp_found := false; "
    "setbounds odfmp_p to llcorner odfmp_p -- lrcorner odfmp_p -- urcorner odfmp_p -- "
    "ulcorner odfmp_p -- cycle; "
    "odfmp_p := odfmp_rgb(odfmp_p); if odfmp_found: currentpicture := odfmp_p; fi "
    "currentpicture := currentpicture shifted -ulcorner currentpicture; endgroup enddef; "
    "extra_endfig := \"odfmp_mend;\"; ";

/* 288 dpi on white, unless the source says otherwise. */
static const char RASTER[] = "hppp := 0.25; vppp := 0.25; outputformatoptions := \"format=rgb\"; ";

/* A first line such as %&latex names the format. */
static ProcessEnd run_tex(Workspace *workspace, const char *tex) {
    Pool *pool = workspace->diag->pool;
    const char *format =
        text_starts(tex, "%&") ? pool_text(pool, tex + 2, strcspn(tex + 2, " \n")) : "etex";
    const char *const words[] = {strcmp(format, "latex") == 0 ? "latex" : "etex",
                                 text_format(pool, "-fmt=%s", format),
                                 "-interaction=nonstopmode",
                                 "-recorder",
                                 text_format(pool, "-output-directory=%s", workspace->folder),
                                 (WORKSPACE_JOB ".tex"),
                                 NULL};
    ProcessEnd end = workspace_run(workspace, workspace->home, words);
    workspace_note_read(workspace, WORKSPACE_JOB ".fls", true);
    return end;
}

bool mpost_set_labels(Workspace *workspace, TexRun *run) {
    static const char *const convert[] = {"mpost", "--dvitomp", WORKSPACE_JOB ".dvi",
                                          WORKSPACE_JOB ".mpx", NULL};
    if (!workspace_write(workspace, WORKSPACE_JOB ".tex", run->tex))
        return false;
    ProcessEnd end = run_tex(workspace, run->tex);
    run->log = workspace_read(workspace, WORKSPACE_JOB ".log").bytes;
    if (end != PROCESS_SUCCEEDED) {
        const char *missing = texlog_missing_file(workspace->diag->pool, run->log);
        if (missing) /* --watch must notice when it comes */
            strings_add_new(workspace->diag->pool, &workspace->read, missing);
        return end == PROCESS_FAILED &&
               texlog_explain_tex(workspace->diag, run, workspace->console);
    }
    end = workspace_run(workspace, workspace->folder, convert);
    run->mpx = workspace_read(workspace, WORKSPACE_JOB ".mpx").bytes;
    if (end == PROCESS_FAILED)
        return texlog_explain_dvi(workspace->diag, run,
                                  text_format(workspace->diag->pool, "%s%s",
                                              workspace_read(workspace, "makempx.log").bytes,
                                              workspace->console));
    return end == PROCESS_SUCCEEDED;
}

/* A user's template may name its pictures as it likes. NULL if there is none. */
static const char *first_picture(const Workspace *workspace, const char *format) {
    Strings names = folder_list(workspace->diag->pool, workspace->folder);
    const char *first = NULL;
    for (size_t i = 0; i < names.count; i++)
        if (text_ends(names.items[i], format) && (!first || strcmp(names.items[i], first) < 0))
            first = names.items[i];
    return first;
}

bool mpost_draw(Workspace *workspace, TexRun *run, const char *source, const char *format,
                Buffer *picture) {
    Diag *diag = workspace->diag;
    Pool *pool = diag->pool;
    source = text_format(pool, "%s%s%s", CMYK, strcmp(format, "png") == 0 ? RASTER : "", source);
    if (!workspace_write(workspace, FIGURE ".mp", source) ||
        (run->mpx && !workspace_write(workspace, FIGURE ".mpx", run->mpx)))
        return false;
    /* mpost takes the labels from a .mpx that is newer than its source. */
    const char *path = workspace_path(workspace, FIGURE ".mp");
    file_set_modified(path, file_status(path).modified - 60);
    const char *const words[] = {"mpost",
                                 "-interaction=nonstopmode",
                                 "-recorder",
                                 "-s",
                                 text_format(pool, "outputformat=\"%s\"", format),
                                 "-s",
                                 text_format(pool, "outputtemplate=\"%%j-%%c.%s\"", format),
                                 "-s",
                                 "prologues=3",
                                 ("./" FIGURE ".mp"),
                                 NULL};
    ProcessEnd end = workspace_run(workspace, workspace->folder, words);
    workspace_note_read(workspace, FIGURE ".fls", false);
    if (end != PROCESS_SUCCEEDED)
        return end == PROCESS_FAILED && texlog_explain_mpost(diag, workspace->console);
    if (!texlog_check_picture(diag, run, workspace->console))
        return false;
    const char *name = first_picture(workspace, format);
    if (!name)
        return diag_error(
            diag, (Place){0},
            "mpost wrote no .%s file; the template must leave outputformat as it is given", format);
    *picture = workspace_read(workspace, name);
    return true;
}
