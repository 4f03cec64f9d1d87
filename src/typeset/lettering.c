/* A label's entry in the cache is the number of its stamp's entry, its LaTeX, and its setting. It
 * is filed under the spec's folder only if TeX read a file from there. A label that may change
 * others has no setting. */
#include "typeset/lettering.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "label/latex.h"
#include "typeset/cache.h"
#include "typeset/galley.h"
#include "typeset/search.h"

/* FORMAT must rise with any change to what an entry holds or means. */
enum { FORMAT = 3, BUCKETS = 256 };

typedef struct Item {
    Label label;
    const char *tex;
    bool known;
    Setting setting;
    struct Item *next; /* in its bucket */
} Item;

typedef struct {
    uint64_t number;
    bool holds;
} Verdict;

struct Lettering {
    Diag *diag;
    LetteringOptions options;
    LetteringState state;
    const char *folder; /* the spec's, absolute */
    const char *cache;  /* NULL if none is used */
    const char *key;    /* all that is known to decide a label's looks before TeX runs */
    Item *buckets[BUCKETS];
    ARRAY(Item *) wanted;
    ARRAY(Verdict) verdicts; /* on the stamps met so far */
    Strings files;
    bool helped;   /* by the cache, or by a run with other figures */
    bool secluded; /* it takes no more such help, and if it had any, must start again */
};

Lettering *lettering_open(Diag *diag, LetteringOptions options) {
    Pool *pool = diag->pool;
    Lettering *lettering = POOL_NEW(pool, Lettering, 1);
    Diag silent = diag_make(pool, "");
    const char *folder = search_real_folder(pool, options.folder);
    *lettering =
        (Lettering){.diag = diag,
                    .options = options,
                    .state = latex_check_preamble(&silent, options.preamble) ? LETTERING_COMPLETE
                                                                             : LETTERING_UNFIT,
                    .folder = folder ? folder : options.folder,
                    .cache = options.cached ? cache_folder(pool) : NULL,
                    .key = text_format(pool, "%s %d %zu %" PRIx64 " %" PRIx64, ODFMP_VERSION,
                                       FORMAT, sizeof(size_t), search_fingerprint(pool),
                                       galley_fingerprint(pool, options.preamble.text))};
    return lettering;
}

LetteringState lettering_state(const Lettering *lettering) {
    return lettering->state;
}

bool letterings_agree(const Lettering *a, const Lettering *b) {
    return a == b || (!a->secluded && !b->secluded && strcmp(a->key, b->key) == 0);
}

Strings lettering_files(const Lettering *lettering) {
    return lettering->files;
}

static void seclude(Lettering *lettering) {
    lettering->secluded = true;
    lettering->cache = NULL;
}

static void start_again(Lettering *lettering) {
    memset(lettering->buckets, 0, sizeof lettering->buckets);
    lettering->wanted.count = 0;
    lettering->helped = false;
    lettering->state = LETTERING_COMPLETE;
}

static uint64_t entry_number(Pool *pool, const Lettering *lettering, const char *tex, bool local) {
    const char *text =
        text_format(pool, "%s\n%s\n%s", lettering->key, local ? lettering->folder : "", tex);
    return bytes_hash(text, strlen(text));
}

static bool still_holds(Lettering *lettering, uint64_t number) {
    Pool *pool = lettering->diag->pool;
    for (size_t i = 0; i < lettering->verdicts.count; i++)
        if (lettering->verdicts.items[i].number == number)
            return lettering->verdicts.items[i].holds;
    Buffer stamp = {.pool = pool};
    bool holds = cache_read(lettering->cache, number, &stamp) &&
                 stamp_holds(pool, &stamp, lettering->folder);
    if (holds)
        stamp_list_files(pool, &stamp, &lettering->files);
    ARRAY_PUSH(pool, lettering->verdicts, (Verdict){number, holds});
    return holds;
}

static bool recall(Lettering *lettering, Item *item, bool local) {
    Pool *pool = lettering->diag->pool;
    Buffer entry = {.pool = pool};
    uint64_t stamp = 0;
    size_t head = sizeof stamp + strlen(item->tex) + 1;
    if (lettering->cache &&
        cache_read(lettering->cache, entry_number(pool, lettering, item->tex, local), &entry) &&
        entry.length >= head && strcmp(entry.bytes + sizeof stamp, item->tex) == 0) {
        memcpy(&stamp, entry.bytes, sizeof stamp);
        bool holds = still_holds(lettering, stamp);
        if (holds && entry.length == head)
            seclude(lettering);
        item->known = holds && !lettering->secluded &&
                      setting_unpack(pool, entry.bytes + head, entry.length - head, &item->setting);
    }
    lettering->helped |= item->known;
    pool_release(pool, entry.bytes);
    return item->known;
}

static void remember(Pool *pool, const Lettering *lettering, Typesets labels,
                     const Galley *galley) {
    const Stamp *stamp = &galley->stamp;
    uint64_t number = bytes_hash(stamp->bytes.bytes, stamp->bytes.length);
    Buffer entry = {.pool = pool};
    if (!lettering->cache || stamp->fleeting)
        return;
    for (size_t i = 0; i < labels.count; i++) {
        const char *tex = labels.items[i].tex;
        if (galley->effects && !galley->effects[i])
            continue;
        buffer_cut(&entry, 0);
        buffer_add(&entry, (const char *)&number, sizeof number);
        buffer_add(&entry, tex, strlen(tex) + 1);
        if (!galley->effects)
            buffer_add(&entry, galley->packed[i].bytes, galley->packed[i].length);
        cache_write(lettering->cache, entry_number(pool, lettering, tex, stamp->local), &entry);
    }
    cache_write(lettering->cache, number, &stamp->bytes); /* last, so it outlives its labels */
    cache_trim(pool, lettering->cache);
}

static Item *item_make(Lettering *lettering, Label label) {
    Pool *pool = lettering->diag->pool;
    Diag silent = diag_make(pool, "");
    Item *item = POOL_NEW(pool, Item, 1);
    item->label = label;
    item->label.text = pool_text(pool, label.text, strlen(label.text));
    item->tex = latex_label(&silent, label);
    if (!item->tex || galley_refuses(item->tex)) {
        lettering->state = LETTERING_UNFIT;
    } else if (!recall(lettering, item, false) && !recall(lettering, item, true)) {
        ARRAY_PUSH(pool, lettering->wanted, item);
        lettering->state = LETTERING_WANTING;
    }
    return item;
}

const Setting *lettering_find(Lettering *lettering, Label label) {
    static const Setting empty;
    if (!label.text || !*label.text)
        return &empty;
    if (lettering->state == LETTERING_UNFIT)
        return NULL;
    Item **link = lettering->buckets + text_hash(label.text) % BUCKETS;
    while (*link &&
           ((*link)->label.verbatim != label.verbatim || (*link)->label.flush != label.flush ||
            strcmp((*link)->label.text, label.text) != 0))
        link = &(*link)->next;
    if (!*link)
        *link = item_make(lettering, label);
    return (*link)->known ? &(*link)->setting : NULL;
}

static bool measure(void *context, Label label, LabelSize *size) {
    const Setting *setting = lettering_find(context, label);
    if (setting)
        *size = (LabelSize){(setting->box.high.x - setting->box.low.x) / SETTING_EM,
                            setting->box.high.y / SETTING_EM, -setting->box.low.y / SETTING_EM};
    return setting;
}

Ruler lettering_ruler(Lettering *lettering) {
    return (Ruler){measure, lettering};
}

static int by_tex(const void *a, const void *b) {
    return strcmp(((const Typeset *)a)->tex, ((const Typeset *)b)->tex);
}

/* A run's result, on its way to one figure. */
typedef struct {
    Lettering *lettering;
    Typesets labels; /* sorted, unless they are just the wanted ones */
    const Galley *galley;
} Delivery;

static void deliver(void *context) {
    const Delivery *delivery = context;
    Lettering *lettering = delivery->lettering;
    const Typeset *labels = delivery->labels.items;
    bool whole = true;
    for (size_t i = 0; i < lettering->wanted.count; i++) {
        Item *item = lettering->wanted.items[i];
        const Typeset *label = i < delivery->labels.count && labels[i].tex == item->tex
                                   ? labels + i
                                   : bsearch(&(Typeset){.tex = item->tex}, labels,
                                             delivery->labels.count, sizeof *labels, by_tex);
        const Buffer *packed = label ? delivery->galley->packed + (label - labels) : NULL;
        item->known = packed && setting_unpack(lettering->diag->pool, packed->bytes, packed->length,
                                               &item->setting);
        whole = whole && item->known;
    }
    stamp_list_files(lettering->diag->pool, &delivery->galley->stamp.bytes, &lettering->files);
    lettering->wanted.count = 0;
    lettering->state = whole ? LETTERING_COMPLETE : LETTERING_UNFIT;
}

static void list_wanted(Pool *pool, const Lettering *lettering, Typesets *labels) {
    for (size_t i = 0; i < lettering->wanted.count; i++) {
        const Item *item = lettering->wanted.items[i];
        ARRAY_PUSH(pool, *labels, (Typeset){item->tex, item->label.place});
    }
}

static bool set(Diag *diag, const Lettering *lettering, Typesets labels,
                const atomic_bool *cancelled, Galley *galley) {
    MpostRun run = {.folder = lettering->folder,
                    .labels = labels,
                    .preamble = lettering->options.preamble.place,
                    .seconds = lettering->options.seconds,
                    .cancelled = cancelled,
                    .ask_paths = true};
    if (!galley_set(diag, run, lettering->options.preamble.text, galley))
        return false;
    if (galley->packed)
        remember(diag->pool, lettering, labels, galley);
    return true;
}

bool lettering_set_alone(Lettering *lettering, const atomic_bool *cancelled) {
    Galley galley;
    Delivery delivery = {.lettering = lettering, .galley = &galley};
    if (lettering->secluded && lettering->helped) {
        start_again(lettering);
        return true;
    }
    list_wanted(lettering->diag->pool, lettering, &delivery.labels);
    if (!set(lettering->diag, lettering, delivery.labels, cancelled, &galley))
        return false;
    if (galley.effects)
        seclude(lettering);
    if (!galley.packed)
        lettering->state = LETTERING_UNFIT;
    else if (lettering->secluded && lettering->helped)
        start_again(lettering);
    else
        deliver(&delivery);
    return true;
}

typedef struct {
    Pool pool;
    Lettering *const *letterings;
    size_t count;
    const atomic_bool *cancelled;
    bool progressed;
} Sharing;

static Typesets distinct_wanted(Sharing *sharing) {
    Typesets all = {0}, distinct = {0};
    for (size_t i = 0; i < sharing->count; i++)
        list_wanted(&sharing->pool, sharing->letterings[i], &all);
    if (!all.items)
        return all;
    qsort(all.items, all.count, sizeof(Typeset), by_tex);
    for (size_t i = 0; i < all.count; i++)
        if (!i || by_tex(all.items + i - 1, all.items + i))
            ARRAY_PUSH(&sharing->pool, distinct, all.items[i]);
    return distinct;
}

static bool wants(const Lettering *lettering, const Typeset *label) {
    for (size_t i = 0; i < lettering->wanted.count; i++)
        if (strcmp(lettering->wanted.items[i]->tex, label->tex) == 0)
            return true;
    return false;
}

/* TeX reads from the first figure's folder. Another takes the result if its own folder would have
 * given the same. A figure with a label that is faulty, or may change others, goes on alone, and
 * the others try again without it.
 */
static void share(void *context) {
    Sharing *sharing = context;
    const Lettering *first = *sharing->letterings;
    Diag silent = diag_make(&sharing->pool, "");
    Galley galley;
    Typesets labels = distinct_wanted(sharing);
    set(&silent, first, labels, sharing->cancelled, &galley);
    for (size_t i = 0; i < sharing->count; i++) {
        Lettering *lettering = sharing->letterings[i];
        for (size_t k = 0; galley.effects && k < labels.count; k++)
            if (galley.effects[k] && wants(lettering, labels.items + k))
                seclude(lettering);
        if (lettering->secluded || (galley.culprit && wants(lettering, galley.culprit)))
            lettering->state = LETTERING_ALONE;
        if (galley.packed && !galley.effects &&
            (strcmp(lettering->folder, first->folder) == 0 ||
             stamp_holds(&sharing->pool, &galley.stamp.bytes, lettering->folder)) &&
            !pool_run(lettering->diag->pool, deliver, &(Delivery){lettering, labels, &galley}))
            lettering->state = LETTERING_ALONE;
        lettering->helped |= lettering->state == LETTERING_COMPLETE;
        sharing->progressed |= lettering->state != LETTERING_WANTING;
    }
}

void letterings_share(Lettering *const *letterings, size_t count, const atomic_bool *cancelled) {
    Sharing sharing = {.letterings = letterings, .count = count, .cancelled = cancelled};
    if (count > 1)
        pool_run(&sharing.pool, share, &sharing);
    pool_free(&sharing.pool);
    for (size_t i = 0; i < count && !sharing.progressed; i++)
        letterings[i]->state = LETTERING_ALONE;
}
