/* A stamp is a row of facts, each a kind, a name with its NUL, and a signature. */
#include "typeset/stamp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/folder.h"
#include "base/source.h"
#include "base/text.h"
#include "label/preamble.h"
#include "typeset/search.h"

typedef enum {
    BY_STATUS = 's',   /* size and times */
    BY_CONTENTS = 'c', /* for the user's files, which may be copied, or saved twice in a tick */
    AS_READ = 'r',     /* the same, for one that was read and not just looked for */
    BY_PROGRAM = 'p',  /* what the PATH gives */
    BY_DATE = 'd',
    BY_CASE = 'f', /* the files in the spec's folder that have one of these names in another case */
} Kind;

enum { ABSENT = 0, MOST_FOLDERS = 4000, MOST_DEPTH = 16 };

static const char DATE_WORDS[] = "today year month day DTMtoday";
static const char MOMENT_WORDS[] =
    "time currenttime DTMnow DTMcurrenttime pdfcreationdate "
    "pdfuniformdeviate pdfnormaldeviate pdfelapsedtime pdffilemoddate";

typedef struct {
    Pool *pool;
    const char *folder;
    double started;
    size_t folders; /* walked so far */
    Stamp stamp;
} Maker;

static uint64_t sign_status(const char *path) {
    struct stat status;
    if (!path || stat(path, &status))
        return ABSENT;
    const double facts[] = {(double)status.st_size, (double)status.st_mtime,
                            file_changed_at(&status)};
    return bytes_hash((const char *)facts, sizeof facts) | 1;
}

static uint64_t sign_contents(Pool *pool, const char *path) {
    Buffer contents = {.pool = pool};
    uint64_t signature = file_is_special(path) || file_read(path, 16 * MEGABYTE, &contents)
                             ? sign_status(file_is_folder(path) ? NULL : path)
                             : bytes_hash(contents.bytes, contents.length) | 1;
    pool_release(pool, contents.bytes);
    return signature;
}

static uint64_t sign_date(Pool *pool) {
    time_t now = time(NULL);
    struct tm date = {0};
    const char *fixed = getenv("SOURCE_DATE_EPOCH"), *forced = getenv("FORCE_SOURCE_DATE");
    localtime_r(&now, &date);
    const char *text = text_format(pool, "%d %d %s %s", date.tm_year, date.tm_yday,
                                   fixed ? fixed : "", forced ? forced : "");
    return bytes_hash(text, strlen(text));
}

/* Each of the `names` ends with a newline. */
static uint64_t sign_cases(Pool *pool, const char *names, const char *folder) {
    Strings files = folder_list(pool, folder);
    uint64_t sum = ABSENT;
    for (const char *name = names; *name; name += strcspn(name, "\n") + 1) {
        size_t length = strcspn(name, "\n");
        for (size_t i = 0; i < files.count; i++)
            if (strncasecmp(files.items[i], name, length) == 0 && !files.items[i][length] &&
                strncmp(files.items[i], name, length) != 0)
                sum += bytes_hash(files.items[i], length);
    }
    return sum;
}

static uint64_t sign(Pool *pool, Kind kind, const char *name, const char *folder) {
    if (kind == BY_PROGRAM)
        return sign_status(search_program(pool, name));
    if (kind == BY_DATE)
        return sign_date(pool);
    if (kind == BY_CASE)
        return sign_cases(pool, name, folder);
    return kind == BY_STATUS ? sign_status(name)
                             : sign_contents(pool, path_join(pool, folder, name));
}

bool stamp_holds(Pool *pool, const Buffer *stamp, const char *folder) {
    uint64_t then = 0;
    for (size_t at = 0; at < stamp->length; at += sizeof then) {
        Kind kind = (Kind)stamp->bytes[at];
        const char *name = stamp->bytes + at + 1;
        at += strlen(name) + 2;
        if (at + sizeof then > stamp->length)
            return false;
        memcpy(&then, stamp->bytes + at, sizeof then);
        uint64_t now = sign(pool, kind, name, folder);
        /* With no TeX on the PATH, the one that set the labels is still the only one known. */
        if (now != then && !(kind == BY_PROGRAM && now == ABSENT))
            return false;
    }
    return true;
}

/* TeX may have seen a file as it was before. A time in whole seconds may be two seconds early. */
static bool changed_meanwhile(const Maker *maker, const char *path) {
    struct stat status;
    if (stat(path, &status))
        return false;
    double changed = file_changed_at(&status);
    return changed + (changed == floor(changed) ? 2 : 0) >= maker->started &&
           changed <= clock_seconds(CLOCK_REALTIME) + 1;
}

/* Returns whether the thing is there. */
static bool add(Maker *maker, Kind kind, const char *name) {
    uint64_t signature = sign(maker->pool, kind, name, maker->folder);
    buffer_char(&maker->stamp.bytes, (char)kind);
    buffer_add(&maker->stamp.bytes, name, strlen(name) + 1);
    buffer_add(&maker->stamp.bytes, (const char *)&signature, sizeof signature);
    if (signature == ABSENT || kind == BY_PROGRAM || kind == BY_DATE)
        return signature != ABSENT;
    maker->stamp.local |= *name != '/';
    maker->stamp.fleeting |= changed_meanwhile(maker, path_join(maker->pool, maker->folder, name));
    return true;
}

static void mind_the_clock(Maker *maker, const char *tex) {
    if (latex_uses(tex, DATE_WORDS) || strstr(tex, "\\csname today"))
        add(maker, BY_DATE, "");
    maker->stamp.fleeting |= latex_uses(tex, MOMENT_WORDS);
}

/* A new file changes the folder that holds it. */
static void add_tree(Maker *maker, const char *folder, int depth) {
    maker->stamp.fleeting |= ++maker->folders > MOST_FOLDERS || depth > MOST_DEPTH;
    if (maker->stamp.fleeting || !add(maker, BY_STATUS, folder))
        return;
    Strings names = folder_list(maker->pool, folder);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = path_join(maker->pool, folder, names.items[i]);
        if (file_is_folder(path))
            add_tree(maker, path, depth + 1);
    }
}

/* kpathsea knows a tree that is marked !! only by its list of files. */
static void add_installation(Maker *maker, Strings trees) {
    static const char *const parts[] = {"tex",         "web2c",     "fonts/tfm", "fonts/vf",
                                        "fonts/type1", "fonts/map", "fonts/enc"};
    add(maker, BY_PROGRAM, "mpost");
    add(maker, BY_PROGRAM, "etex");
    maker->stamp.fleeting |= !trees.count;
    for (size_t i = 0; i < trees.count; i++) {
        const char *tree = trees.items[i];
        if (text_starts(tree, "!!"))
            add(maker, BY_STATUS, path_join(maker->pool, tree + 2, "ls-R"));
        else if (!file_exists(tree))
            add(maker, BY_STATUS, tree);
        else
            for (size_t k = 0; k < COUNT_OF(parts); k++)
                add_tree(maker, path_join(maker->pool, tree, parts[k]), 0);
    }
}

static bool is_installed(const char *path, Strings trees) {
    for (size_t i = 0; i < trees.count; i++)
        if (text_starts(path, trees.items[i] + strspn(trees.items[i], "!")))
            return true;
    return false;
}

static void push_new(Pool *pool, Strings *set, const char *text) {
    for (size_t i = 0; i < set->count; i++)
        if (strcmp(set->items[i], text) == 0)
            return;
    ARRAY_PUSH(pool, *set, text);
}

void stamp_list_files(Pool *pool, const Buffer *stamp, Strings *files) {
    for (size_t at = 0; at < stamp->length; at += strlen(stamp->bytes + at) + 1 + sizeof(uint64_t))
        if (stamp->bytes[at] == AS_READ)
            push_new(pool, files,
                     pool_text(pool, stamp->bytes + at + 1, strlen(stamp->bytes + at + 1)));
}

static bool is_own(const char *path, Strings trees) {
    return *path != '/' || (trees.count && !is_installed(path, trees));
}

Strings stamp_own_files(Pool *pool, const MpostResult *result) {
    Strings files = {0};
    for (size_t i = 0; i < result->read.count; i++)
        if (is_own(result->read.items[i], result->trees))
            push_new(pool, &files, result->read.items[i]);
    return files;
}

static void add_read(Maker *maker, const char *path, Strings trees) {
    Pool *pool = maker->pool;
    bool installed = !is_own(path, trees);
    maker->stamp.fleeting |= !add(maker, installed ? BY_STATUS : AS_READ, path);
    /* mpost does not record virtual fonts, but each has its place beside the metrics. */
    if (strstr(path, "/tfm/"))
        add(maker, BY_STATUS,
            text_format(pool, "%s.vf",
                        path_without_ending(pool, text_replace(pool, path, "/tfm/", "/vf/"))));
    Buffer text = {.pool = pool};
    if (!installed && !file_is_special(path_join(pool, maker->folder, path)) &&
        !file_read(path_join(pool, maker->folder, path), 16 * MEGABYTE, &text))
        mind_the_clock(maker, text.bytes);
}

/* Where else each name could be found: in the spec's folder, and in those of TEXINPUTS. */
static void add_rivals(Maker *maker, Strings names, Strings inputs) {
    Buffer all = {.pool = maker->pool};
    for (size_t k = 0; k < names.count; k++) {
        add(maker, BY_CONTENTS, names.items[k]);
        buffer_printf(&all, "%s\n", names.items[k]);
    }
    add(maker, BY_CASE, buffer_text(&all)); /* kpathsea falls back on those */
    for (size_t i = 0; i < inputs.count; i++) {
        const char *entry = inputs.items[i], *deep = strstr(entry, "//");
        if (deep && *entry == '/')
            add_tree(maker, pool_text(maker->pool, entry, (size_t)(deep - entry) + 1), 0);
        for (size_t k = 0; !deep && *entry == '/' && k < names.count; k++)
            add(maker, BY_CONTENTS, path_join(maker->pool, entry, names.items[k]));
    }
}

Stamp stamp_make(Pool *pool, const MpostRun *run, const MpostResult *result, double started) {
    Maker maker = {pool, run->folder, started, 0, {.bytes = {.pool = pool}}};
    Strings files = {0}, names = {0}, sought = result->sought;
    maker.stamp.fleeting = !sought.count; /* this kpathsea does not tell */
    for (size_t i = 0; i < result->read.count; i++)
        push_new(pool, &files, result->read.items[i]);
    for (size_t i = 0; i < files.count; i++) {
        add_read(&maker, files.items[i], result->trees);
        if (!strstr(files.items[i], "/fonts/"))
            push_new(pool, &names, path_name(files.items[i]));
    }
    for (size_t i = 0; i < sought.count; i++) {
        push_new(pool, &names, sought.items[i]);
        if (!text_ends(sought.items[i], ".tex"))
            push_new(pool, &names, text_format(pool, "%s.tex", sought.items[i]));
    }
    add_rivals(&maker, names, result->inputs);
    add_installation(&maker, result->trees);
    mind_the_clock(&maker, run->source);
    return maker.stamp;
}
