#include "typeset/setter.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "base/vocabulary.h"
#include "os/file.h"
#include "typeset/btex.h"
#include "typeset/galley.h"
#include "typeset/setting.h"

/* A workspace whose results may be kept. */
typedef struct {
    Setter *setter;
    StampSite site;
    Workspace workspace;
    double begun;
} Sitting;

static const char *home_of(Pool *pool, const Setter *setter) {
    const char *real = file_real_path(pool, setter->folder);
    return real ? real : setter->folder;
}

static bool sitting_open(Setter *setter, Diag *diag, const char *home, Sitting *sitting) {
    *sitting = (Sitting){.setter = setter, .site = {diag->pool, setter->cache->memo, home}};
    sitting->begun = stamp_begin(sitting->site);
    return workspace_open(diag, setter->guard, home, &sitting->workspace);
}

/* Keeps the results, if there are any. Even a failed run tells which files it read. */
static void sitting_close(Sitting *sitting, const char *tex, Strings keys, const Buffer *results) {
    if (sitting->workspace.read.count) {
        Stamp stamp = stamp_make(sitting->site, &sitting->workspace, tex, sitting->begun);
        stamp_list_files(&stamp.bytes, &sitting->setter->files);
        if (keys.count)
            cache_keep(sitting->setter->cache, sitting->site.home, keys, results, &stamp);
    }
    workspace_close(&sitting->workspace);
}

/* A label's key also changes with whatever odfmp puts around it. */
static const char *key_start(Pool *pool) {
    Typeset needs_all = {"\\color\\texteuro\\ref", {0}};
    const char *source = galley_source(pool, (Manuscript){.labels = {&needs_all, 1, 1}});
    return text_format(pool, "%" PRIx64, text_hash(source));
}

static LabelsOutcome set_and_keep_each(Setter *setter, Diag *diag, TexRun *run) {
    Pool *pool = diag->pool;
    Typesets labels = run->manuscript.labels;
    Setting *settings = POOL_NEW(pool, Setting, labels.count);
    Buffer *packed = POOL_NEW(pool, Buffer, labels.count);
    const char *start = key_start(pool);
    Strings keys = {0};
    Sitting sitting;
    LabelsOutcome outcome = sitting_open(setter, diag, NULL, &sitting)
                                ? galley_set(&sitting.workspace, run, settings)
                                : LABELS_FAILED;
    for (size_t i = 0; i < labels.count && outcome == LABELS_SET; i++) {
        packed[i].pool = pool;
        settings_pack(settings + i, 1, packed + i);
        ARRAY_PUSH(pool, keys, text_format(pool, "%s %s", start, labels.items[i].tex));
    }
    sitting_close(&sitting, "", keys, packed);
    return outcome;
}

/* Returns the labels that the cache lacks. */
static Typesets recall_each(Setter *setter, Pool *pool, Typesets labels, Setting *settings) {
    const char *start = key_start(pool);
    Typesets missing = {0};
    for (size_t i = 0; i < labels.count; i++) {
        Buffer packed = {.pool = pool};
        if (!cache_recall(setter->cache, NULL,
                          text_format(pool, "%s %s", start, labels.items[i].tex), &packed,
                          &setter->files) ||
            !settings_unpack(&packed, 1, settings + i))
            ARRAY_PUSH(pool, missing, labels.items[i]);
        pool_release(pool, packed.bytes);
    }
    return missing;
}

static LabelsOutcome set_by_label(Setter *setter, Diag *diag, Typesets labels, Setting *settings) {
    Typesets missing = recall_each(setter, diag->pool, labels, settings);
    bool waits = setter->may_wait && !setter->awaited.count;
    setter->awaited = waits ? missing : (Typesets){0};
    if (!missing.count || waits)
        return missing.count ? LABELS_LATER : LABELS_SET;
    LabelsOutcome outcome =
        set_and_keep_each(setter, diag, &(TexRun){.manuscript = {.labels = missing}});
    if (outcome == LABELS_SET && recall_each(setter, diag->pool, labels, settings).count)
        pool_fail(diag->pool); /* the memo had no room */
    return outcome;
}

/* That labels depend on each other is kept too, as a result without settings. */
static LabelsOutcome set_as_a_whole(Setter *setter, Diag *diag, Manuscript manuscript,
                                    Setting *settings) {
    const char *home = home_of(diag->pool, setter), *key = galley_source(diag->pool, manuscript);
    size_t count = manuscript.labels.count;
    Buffer packed = {.pool = diag->pool};
    if (cache_recall(setter->cache, home, key, &packed, &setter->files))
        return settings_unpack(&packed, count, settings) ? LABELS_SET : LABELS_DEPENDENT;
    Sitting sitting;
    LabelsOutcome outcome =
        sitting_open(setter, diag, home, &sitting)
            ? galley_set(&sitting.workspace, &(TexRun){.manuscript = manuscript}, settings)
            : LABELS_FAILED;
    settings_pack(settings, outcome == LABELS_SET ? count : 0, &packed);
    sitting_close(&sitting, key, (Strings){&key, outcome == LABELS_FAILED ? 0 : 1, 1}, &packed);
    return outcome;
}

static LabelsOutcome set(void *context, Diag *diag, Manuscript manuscript, Setting *settings) {
    return galley_can_share(manuscript) ? set_by_label(context, diag, manuscript.labels, settings)
                                        : set_as_a_whole(context, diag, manuscript, settings);
}

const char *setter_mpx(Setter *setter, Diag *diag, Manuscript manuscript, const char *tex) {
    const char *home = home_of(diag->pool, setter);
    Buffer mpx = {.pool = diag->pool};
    if (cache_recall(setter->cache, home, tex, &mpx, &setter->files))
        return buffer_text(&mpx);
    Sitting sitting;
    TexRun run = {.manuscript = manuscript, .tex = tex};
    bool done =
        sitting_open(setter, diag, home, &sitting) && mpost_set_labels(&sitting.workspace, &run);
    buffer_put(&mpx, done ? run.mpx : "");
    sitting_close(&sitting, tex, (Strings){&tex, done ? 1 : 0, 1}, &mpx);
    return done ? run.mpx : NULL;
}

static bool draw(void *context, Diag *diag, Manuscript manuscript, const char *source,
                 const char *format, Buffer *out) {
    Setter *setter = context;
    TexRun run = {.manuscript = manuscript, .tex = btex_extract(diag->pool, source)};
    run.mpx = run.tex ? setter_mpx(setter, diag, manuscript, run.tex) : NULL;
    if (run.tex && !run.mpx)
        return false;
    if (strcmp(format, "svg") == 0)
        source = text_format(diag->pool, "%s%s", MPOST_MENDING, source);
    Sitting sitting;
    bool done = sitting_open(setter, diag, home_of(diag->pool, setter), &sitting) &&
                mpost_draw(&sitting.workspace, &run, source, format, out);
    sitting_close(&sitting, "", (Strings){0}, NULL);
    return done;
}

Typesetter setter_typesetter(Setter *setter) {
    return (Typesetter){set, draw, setter};
}

static Typesets distinct_awaited(Pool *pool, Setter *const *setters, size_t count) {
    Typesets distinct = {0};
    Vocabulary seen = {0};
    for (size_t i = 0; i < count; i++)
        for (const Typeset *label = setters[i]->awaited.items;
             label < ARRAY_END(setters[i]->awaited); label++)
            if (vocabulary_index(pool, &seen, label->tex, strlen(label->tex)) == distinct.count)
                ARRAY_PUSH(pool, distinct, *label);
    return distinct;
}

/* A faulty label is left to its own figure, and the others are tried again without it. */
void setters_share(Pool *pool, Guard *guard, Setter *const *setters, size_t count) {
    Setter shared = {.cache = (*setters)->cache, .guard = guard};
    Typesets labels = distinct_awaited(pool, setters, count);
    while (labels.count && count > 1) {
        Diag silent = diag_make(pool, "");
        TexRun run = {.manuscript = {.labels = labels}};
        if (set_and_keep_each(&shared, &silent, &run) != LABELS_FAILED || !run.culprit)
            return;
        labels.items[run.culprit - labels.items] = ARRAY_LAST(labels);
        labels.count--;
    }
}
