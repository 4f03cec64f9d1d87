#include "cli/triage.h"

#include <limits.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "emit/variables.h"
#include "figure/figure.h"
#include "spec/parse.h"
#include "spec/read.h"

/* One error takes up to a few tries: its own, and those for what depended on it. */
enum { MOST_TRIES = 60, MOST_REPORTED = 20 };

typedef struct {
    const Inputs *inputs;
    const Source *source;
    const PlotOptions *options;
    Diag *diag;
    Node *root;                  /* what is left of the spec */
    ARRAY(const Node *) removed; /* nodes that were taken out ... */
    ARRAY(const Node *) damaged; /* ... and their parents */
    Strings unknown;             /* names that were reported as undefined */
    Diag trial;
} Triage;

/* A tree is at most 32 deep. */
static Node *copy_tree(Pool *pool, const Node *node) {
    Node *copy = POOL_NEW(pool, Node, 1);
    *copy = *node;
    copy->first = copy->last = NULL;
    copy->count = 0;
    for (const Node *child = node->first; child; child = child->next)
        node_append(copy, copy_tree(pool, child));
    /* So that the rest can still be tried. It has no place, so its own errors end the search. */
    bool curves = node->key.text && text_alike(node->key.text, "curves");
    if (curves && node->kind == NODE_LIST && !node->count)
        node_append_copy(pool, copy, &(Node){.text = "1", .word = NO_WORD});
    return copy;
}

static void try_spec(void *context) {
    Triage *triage = context;
    Diag *diag = &triage->trial;
    Inputs inputs = {
        .diag = diag, .files = triage->inputs->files, .folder = triage->inputs->folder};
    Spec spec;
    Sketches sketches;
    if (!spec_read_tree(&inputs, triage->source, copy_tree(diag->pool, triage->root), &spec) ||
        !figure_draw(&inputs, &spec, triage->options, &sketches))
        return;
    Figure figure = figure_lay_out(diag, &sketches, (Ruler){0});
    variables_make(diag, &figure, "", (Strings){0}, &(Typesets){0});
}

static bool starts_by(Place start, Place place) {
    return start.line &&
           (start.line < place.line ||
            (start.line == place.line && start.column <= (place.column ? place.column : INT_MAX)));
}

/* A node, and the one that holds it; the root has no parent. */
typedef struct {
    Node *parent, *node;
} Site;

static Site site_of_file(Node *parent, const char *name) {
    for (Node *node = parent->first; node; node = node->next) {
        Site site = node->text && strchr(node->text, '.') && text_ends(name, node->text)
                        ? (Site){parent, node}
                        : site_of_file(node, name);
        if (site.node)
            return site;
    }
    return (Site){0};
}

/* The innermost node that holds the place, or that names the file in which it lies. */
static Site site_of(const Triage *triage, Place place) {
    if (place.source != triage->source)
        return place.source ? site_of_file(triage->root, place.source->name) : (Site){0};
    Site site = {NULL, triage->root};
    for (Node *inner = triage->root; inner;) {
        Node *parent = inner;
        inner = NULL;
        for (Node *child = parent->first; child; child = child->next)
            inner =
                starts_by(child->key.text ? child->key.place : child->place, place) ? child : inner;
        site = inner ? (Site){parent, inner} : site;
        if (inner && inner->key.text && text_alike(inner->key.text, "ode"))
            break; /* a system that lacks an equation has errors that are not the user's */
    }
    return site;
}

static bool is_damaged(const Triage *triage, const Node *node) {
    for (size_t i = 0; i < triage->damaged.count; i++)
        if (triage->damaged.items[i] == node)
            return true;
    return false;
}

/* A file may define anything, and f${n} any name that starts with f. */
static bool may_define(const Node *node, const char *stem) {
    const char *key = node->key.text ? node->key.text : "";
    bool may = text_mentions(key, stem) ||
               (node->text && (text_mentions(node->text, stem) || text_ends(node->text, ".lua") ||
                               text_ends(node->text, ".yaml") || text_ends(node->text, ".yml")));
    for (const Node *child = node->first; child && !may; child = child->next)
        may = may_define(child, stem);
    return may;
}

static bool is_lost(const Triage *triage, const char *name) {
    for (size_t i = 0; i < triage->unknown.count; i++)
        if (strcmp(triage->unknown.items[i], name) == 0)
            return false;
    const char *stem = pool_text(triage->diag->pool, name, strcspn(name, "0123456789"));
    bool lost = !*name || strcmp(stem, "curve") == 0;
    for (size_t i = 0; i < triage->removed.count && !lost; i++)
        lost = may_define(triage->removed.items[i], name) ||
               may_define(triage->removed.items[i], stem);
    for (size_t i = 0; i < triage->damaged.count && !lost; i++) { /* it may have lost its family */
        const Node *own = node_get(triage->damaged.items[i], "name");
        lost = own && may_define(own, stem);
    }
    return lost;
}

/* A value is judged by itself, but a key or a collection also by its neighbours. */
static bool follows(const Triage *triage, const Fault *fault, Site site) {
    if (fault->lacks)
        return is_lost(triage, fault->lacks);
    if (fault->place.source != triage->source)
        return false;
    bool in_value = site.node->kind == NODE_SCALAR && starts_by(site.node->place, fault->place);
    return !in_value && (is_damaged(triage, site.node) || is_damaged(triage, site.parent));
}

static void take_out(Triage *triage, Site site) {
    Node *first = site.parent->first;
    bool table = site.node->key.text && text_alike(site.node->key.text, "data");
    site.parent->first = site.parent->last = NULL;
    site.parent->count = 0;
    for (Node *child = first, *next = NULL; child; child = next) {
        next = child->next;
        bool over_columns =
            table && (text_alike(child->key.text, "x") || text_alike(child->key.text, "y"));
        if (child != site.node && !over_columns)
            node_append(site.parent, child);
    }
    ARRAY_PUSH(triage->diag->pool, triage->removed, site.node);
    ARRAY_PUSH(triage->diag->pool, triage->damaged, site.parent);
}

static void pass_on(Triage *triage, const Diag *from, size_t index) {
    size_t start = from->faults.items[index].printed,
           end = index + 1 < from->faults.count ? from->faults.items[index + 1].printed
                                                : from->printed.length;
    Diag *diag = triage->diag;
    const char *message = pool_text(diag->pool, from->printed.bytes + start, end - start);
    if (strstr(buffer_text(&diag->printed), message))
        return;
    diag_insert(diag, from->faults.items[index].place, message);
}

/* Reports the errors of one try, and takes out their causes. False if there is no going on: a
 * further try might well spend the same time or memory in vain. */
static bool digest(Triage *triage, const Diag *from) {
    Pool *pool = triage->diag->pool;
    size_t count = from->faults.count;
    Site *sites = POOL_NEW(pool, Site, count);
    bool hopeful = count > 0;
    for (size_t i = 0; i < count; i++) {
        const Fault *fault = from->faults.items + i;
        sites[i] = site_of(triage, fault->place);
        hopeful = hopeful && sites[i].parent &&
                  !strstr(from->printed.bytes + fault->printed, "the limit of");
        if (from != triage->diag && (!sites[i].parent || follows(triage, fault, sites[i])))
            continue;
        if (from != triage->diag)
            pass_on(triage, from, i);
        if (fault->lacks && *fault->lacks)
            ARRAY_PUSH(pool, triage->unknown, text_format(pool, "%s", fault->lacks));
    }
    for (size_t i = 0; i < count && hopeful; i++)
        take_out(triage, sites[i]);
    return hopeful && triage->diag->errors < MOST_REPORTED;
}

/* A pipe or a device cannot be read twice. */
static bool names_special_file(const Triage *triage, const Node *node) {
    Pool *pool = triage->diag->pool;
    bool special = node->text && !char_is_digit(*node->text) &&
                   file_is_special(path_join(pool, triage->inputs->folder, node->text));
    for (const Node *child = node->first; child && !special; child = child->next)
        special = names_special_file(triage, child);
    return special;
}

static void free_pool(void *pool) {
    pool_free(pool);
}

void triage_spec(const Inputs *inputs, const Source *source, const PlotOptions *options) {
    Diag *diag = inputs->diag, silent = diag_make(diag->pool, diag->subject);
    Triage triage = {.inputs = inputs, .source = source, .options = options, .diag = diag};
    triage.root = diag->faults.count && !diag->garbled ? node_parse(&silent, source) : NULL;
    Pool *pool = POOL_NEW(diag->pool, Pool, 1);
    pool_defer(diag->pool, free_pool, pool);
    bool going = triage.root && digest(&triage, diag) && !names_special_file(&triage, triage.root);
    for (int tries = 0; going && tries < MOST_TRIES; tries++) {
        triage.trial = diag_make(pool, diag->subject);
        triage.trial.quiet = true;
        going = pool_run(pool, try_spec, &triage) && digest(&triage, &triage.trial);
        pool_free(pool);
    }
}
