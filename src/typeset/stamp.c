/* A stamp is a row of facts, each a kind, a name with its NUL, and a signature. */
#include "typeset/stamp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/source.h"
#include "base/text.h"
#include "label/tokens.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/folder.h"

typedef enum {
    FACT_INSTALLED = 's', /* a file or folder of TeX's, by its size and times */
    FACT_OWN = 'r',       /* a file of the user's, likewise */
    FACT_NAMES = 'n',     /* in a folder of the user's */
    FACT_PROGRAM = 'p',   /* what the PATH gives */
    FACT_DATE = 'd',
} FactKind;

enum { ABSENT = 0, MOST_FOLDERS = 4000, MOST_DEPTH = 16 };

static const char DATE_WORDS[] = "today year month day DTMtoday";
static const char MOMENT_WORDS[] =
    "time currenttime DTMnow DTMcurrenttime pdfcreationdate "
    "pdfuniformdeviate pdfnormaldeviate pdfelapsedtime pdffilemoddate";

/* Specs and what comes of them come and go all the time, and no label asks for one. */
static bool is_figure(Pool *pool, const char *folder, const char *name) {
    const char *ending = path_ending(name);
    const char *stem = path_join(pool, folder, path_without_ending(pool, name));
    return text_among(
               ending, strlen(ending),
               ".yaml .yml .bezier .mp .mpx .tikz .poly .json .svg .pdf .png .mps .d .log") ||
           text_ends(name, "~") ||
           (strcmp(ending, ".tex") == 0 && file_exists(text_format(pool, "%s.yaml", stem)));
}

static uint64_t sign_names(StampSite site, const char *folder) {
    uint64_t number = text_hash(text_format(site.pool, "names in %s", folder));
    uint64_t sum = ABSENT; /* whatever their order */
    Buffer known = {.pool = site.pool};
    if (memo_get(site.memo, number, &known)) {
        memcpy(&sum, known.bytes, sizeof sum);
        return sum;
    }
    Strings names = folder_list(site.pool, folder);
    for (size_t i = 0; i < names.count; i++)
        sum += is_figure(site.pool, folder, names.items[i]) ? 0 : text_hash(names.items[i]);
    memo_put(site.memo, number, &sum, sizeof sum);
    return sum;
}

static uint64_t sign_date(Pool *pool) {
    const char *fixed = getenv("SOURCE_DATE_EPOCH"), *forced = getenv("FORCE_SOURCE_DATE");
    return text_hash(
        text_format(pool, "%d %s %s", clock_day(), fixed ? fixed : "", forced ? forced : ""));
}

static const char *path_of(StampSite site, const char *name) {
    return path_join(site.pool, site.home ? site.home : "", name);
}

static uint64_t sign(StampSite site, FactKind kind, const char *name) {
    if (kind == FACT_DATE)
        return sign_date(site.pool);
    if (kind == FACT_NAMES)
        return sign_names(site, path_of(site, name));
    const char *path = kind == FACT_PROGRAM ? process_find(site.pool, name) : path_of(site, name);
    return path ? file_status(path).signature : ABSENT;
}

bool stamp_holds(StampSite site, const Buffer *stamp) {
    uint64_t then = 0;
    for (size_t at = 0; at < stamp->length; at += sizeof then) {
        FactKind kind = (FactKind)stamp->bytes[at];
        const char *name = stamp->bytes + at + 1;
        at += strlen(name) + 2;
        if (at + sizeof then > stamp->length)
            return false;
        memcpy(&then, stamp->bytes + at, sizeof then);
        uint64_t now = sign(site, kind, name);
        /* With no TeX on the PATH, the one that set the labels is still the only one known. */
        if (now != then && !(kind == FACT_PROGRAM && now == ABSENT))
            return false;
    }
    return true;
}

void stamp_list_files(const Buffer *stamp, Strings *files) {
    for (size_t at = 0; at < stamp->length; at += strlen(stamp->bytes + at) + 1 + sizeof(uint64_t))
        if (stamp->bytes[at] == FACT_OWN)
            strings_add_new(stamp->pool, files, stamp->bytes + at + 1);
}

typedef struct {
    StampSite site;
    Strings trees;
    double begun;
    size_t folders; /* walked so far */
    Stamp stamp;
} Stamper;

/* TeX may have seen a file as it was before. A time in whole seconds may be two seconds early. */
static bool changed_meanwhile(const Stamper *stamper, const char *name) {
    double changed = file_status(path_of(stamper->site, name)).changed;
    return changed + (changed == floor(changed) ? 2 : 0) >= stamper->begun &&
           changed <= clock_calendar() + 1;
}

/* Returns whether the thing is there. */
static bool add(Stamper *stamper, FactKind kind, const char *name) {
    uint64_t signature = sign(stamper->site, kind, name);
    buffer_char(&stamper->stamp.bytes, (char)kind);
    buffer_add(&stamper->stamp.bytes, name, strlen(name) + 1);
    buffer_add(&stamper->stamp.bytes, (const char *)&signature, sizeof signature);
    if (kind == FACT_INSTALLED || kind == FACT_OWN)
        stamper->stamp.fleeting |= changed_meanwhile(stamper, name);
    return signature != ABSENT;
}

/* A new file changes the folder that holds it. */
static void add_tree(Stamper *stamper, FactKind kind, const char *folder, int depth) {
    Pool *pool = stamper->site.pool;
    stamper->stamp.fleeting |= ++stamper->folders > MOST_FOLDERS || depth > MOST_DEPTH;
    if (stamper->stamp.fleeting || !add(stamper, kind, folder))
        return;
    Strings names = folder_list(pool, path_of(stamper->site, folder));
    for (size_t i = 0; i < names.count; i++) {
        const char *path = path_join(pool, folder, names.items[i]);
        if (file_is_folder(path_of(stamper->site, path)))
            add_tree(stamper, kind, path, depth + 1);
    }
}

/* kpathsea knows a tree that is marked !! only by its list of files. */
static void add_installation(Stamper *stamper) {
    static const char *const parts[] = {"tex",         "web2c",     "fonts/tfm", "fonts/vf",
                                        "fonts/type1", "fonts/map", "fonts/enc"};
    Pool *pool = stamper->site.pool;
    add(stamper, FACT_PROGRAM, "mpost");
    add(stamper, FACT_PROGRAM, "latex");
    stamper->stamp.fleeting |= !stamper->trees.count;
    for (size_t i = 0; i < stamper->trees.count; i++) {
        const char *tree = stamper->trees.items[i];
        if (text_starts(tree, "!!"))
            add(stamper, FACT_INSTALLED, path_join(pool, tree + 2, "ls-R"));
        else if (!file_exists(path_of(stamper->site, tree)))
            add(stamper, FACT_INSTALLED, tree);
        else
            for (size_t k = 0; k < COUNT_OF(parts); k++)
                add_tree(stamper, FACT_INSTALLED, path_join(pool, tree, parts[k]), 0);
    }
}

static bool is_installed(const Stamper *stamper, const char *path) {
    for (size_t i = 0; i < stamper->trees.count; i++) {
        const char *tree = stamper->trees.items[i];
        if (text_starts(path + strspn(path, "!"), tree + strspn(tree, "!")))
            return true;
    }
    return !stamper->trees.count && path_is_absolute(path);
}

/* What the user's own TeX may ask for besides the files in the record: the clock, and a file that
 * is not there yet in a folder that it names. */
static void add_mentions(Stamper *stamper, const char *tex) {
    static const char parting[] = " \t\r\n{}[],=%\\\"";
    Pool *pool = stamper->site.pool;
    Strings folders = {0};
    if (latex_uses(tex, DATE_WORDS) || strstr(tex, "\\csname today"))
        add(stamper, FACT_DATE, "");
    stamper->stamp.fleeting |= latex_uses(tex, MOMENT_WORDS);
    for (const char *at = tex; stamper->site.home && *(at += strspn(at, parting));) {
        size_t length = strcspn(at, parting);
        if (memchr(at, '/', length) && !memchr(at, '$', length) && folders.count < MOST_FOLDERS)
            strings_add_new(pool, &folders, path_folder(pool, pool_text(pool, at, length)));
        at += length;
    }
    for (size_t i = 0; i < folders.count; i++)
        add(stamper, FACT_NAMES, folders.items[i]);
}

static void add_read(Stamper *stamper, const char *name) {
    Pool *pool = stamper->site.pool;
    const char *path = path_of(stamper->site, name);
    bool installed = is_installed(stamper, name) && path_is_absolute(name);
    stamper->stamp.fleeting |= !add(stamper, installed ? FACT_INSTALLED : FACT_OWN, name);
    /* mpost does not record virtual fonts, but each has its place beside the metrics. */
    if (strstr(name, "/tfm/"))
        add(stamper, FACT_INSTALLED,
            text_format(pool, "%s.vf",
                        path_without_ending(pool, text_replace(pool, name, "/tfm/", "/vf/"))));
    Buffer text = {.pool = pool};
    if (!installed && !file_is_special(path) && !file_read(path, 16 * MEGABYTE, &text))
        add_mentions(stamper, text.bytes);
}

double stamp_begin(StampSite site) {
    if (site.home) /* a file that comes while TeX runs must not count as seen */
        sign(site, FACT_NAMES, ".");
    return clock_calendar();
}

Stamp stamp_make(StampSite site, Workspace *workspace, const char *tex, double begun) {
    SearchPaths paths = workspace_search_paths(workspace);
    Stamper stamper = {site, paths.trees, begun, 0, {.bytes = {.pool = site.pool}}};
    for (size_t i = 0; i < workspace->read.count; i++)
        add_read(&stamper, workspace->read.items[i]);
    add_mentions(&stamper, tex);
    if (site.home)
        add(&stamper, FACT_NAMES, ".");
    for (size_t i = 0; i < paths.inputs.count; i++) {
        const char *entry = paths.inputs.items[i], *deep = strstr(entry, "//");
        if (is_installed(&stamper, entry) || strcmp(entry, ".") == 0)
            continue;
        if (deep)
            add_tree(&stamper, FACT_NAMES,
                     text_format(site.pool, "%.*s/.", (int)(deep - entry), entry), 0);
        else
            add(&stamper, FACT_NAMES, entry);
    }
    add_installation(&stamper);
    return stamper.stamp;
}
