#include "core/more_errors.h"

#include <limits.h>
#include <string.h>

#include "base/deadline.h"
#include "base/path.h"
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
} ErrorSearch;

/* A tree is at most 32 deep. */
static Node *copy_tree(Pool *pool, const Node *node) {
    Node *copy = node_emptied(pool, node);
    for (const Node *child = node->first; child; child = child->next)
        node_append(copy, copy_tree(pool, child));
    /* So that the rest can still be tried. It has no place, so its own errors end the search. */
    bool curves = node->key.text && text_alike(node->key.text, "curves");
    if (curves && node->kind == NODE_LIST && !node->count)
        node_append_copy(pool, copy, &(Node){.text = "1", .word = NO_WORD});
    return copy;
}

static void try_spec(void *context) {
    ErrorSearch *search = context;
    Diag *diag = &search->trial;
    Inputs inputs = {
        .diag = diag, .files = search->inputs->files, .folder = search->inputs->folder};
    Spec spec;
    Sketches sketches;
    if (!spec_read_tree(&inputs, search->source, copy_tree(diag->pool, search->root), &spec) ||
        !figure_draw(&inputs, &spec, search->options, &sketches))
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
} NodeSite;

static NodeSite site_of_file(Node *parent, const char *name) {
    for (Node *node = parent->first; node; node = node->next) {
        NodeSite site = node->text && strchr(node->text, '.') && text_ends(name, node->text)
                            ? (NodeSite){parent, node}
                            : site_of_file(node, name);
        if (site.node)
            return site;
    }
    return (NodeSite){0};
}

/* The innermost node that holds the place, or that names the file in which it lies. */
static NodeSite site_of(const ErrorSearch *search, Place place) {
    if (place.source != search->source)
        return place.source ? site_of_file(search->root, place.source->name) : (NodeSite){0};
    NodeSite site = {NULL, search->root};
    for (Node *inner = search->root; inner;) {
        Node *parent = inner;
        inner = NULL;
        for (Node *child = parent->first; child; child = child->next)
            inner =
                starts_by(child->key.text ? child->key.place : child->place, place) ? child : inner;
        site = inner ? (NodeSite){parent, inner} : site;
        if (inner && inner->key.text && text_alike(inner->key.text, "ode"))
            break; /* a system that lacks an equation has errors that are not the user's */
    }
    return site;
}

static bool is_damaged(const ErrorSearch *search, const Node *node) {
    for (size_t i = 0; i < search->damaged.count; i++)
        if (search->damaged.items[i] == node)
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

static bool is_lost(const ErrorSearch *search, const char *name) {
    if (strings_have(search->unknown, name))
        return false;
    const char *stem = pool_text(search->diag->pool, name, strcspn(name, "0123456789"));
    bool lost = !*name || strcmp(stem, "curve") == 0;
    for (size_t i = 0; i < search->removed.count && !lost; i++)
        lost = may_define(search->removed.items[i], name) ||
               may_define(search->removed.items[i], stem);
    for (size_t i = 0; i < search->damaged.count && !lost; i++) { /* it may have lost its family */
        const Node *own = node_get(search->damaged.items[i], "name");
        lost = own && may_define(own, stem);
    }
    return lost;
}

/* A value is judged by itself, but a key or a collection also by its neighbours. */
static bool follows(const ErrorSearch *search, const Fault *fault, NodeSite site) {
    if (fault->lacks)
        return is_lost(search, fault->lacks);
    if (fault->place.source != search->source)
        return false;
    bool in_value = site.node->kind == NODE_SCALAR && starts_by(site.node->place, fault->place);
    return !in_value && (is_damaged(search, site.node) || is_damaged(search, site.parent));
}

static void take_out(ErrorSearch *search, NodeSite site) {
    bool table = site.node->key.text && text_alike(site.node->key.text, "data");
    for (Node *child = node_take_children(site.parent), *next = NULL; child; child = next) {
        next = child->next;
        bool over_columns =
            table &&
            node_is_among(child, "x y X Y heatmap contours color_by size_by error xerror band");
        if (child != site.node && !over_columns)
            node_append(site.parent, child);
    }
    ARRAY_PUSH(search->diag->pool, search->removed, site.node);
    ARRAY_PUSH(search->diag->pool, search->damaged, site.parent);
}

static void pass_on(ErrorSearch *search, const Diag *from, size_t index) {
    size_t start = from->faults.items[index].printed,
           end = index + 1 < from->faults.count ? from->faults.items[index + 1].printed
                                                : from->printed.length;
    Diag *diag = search->diag;
    const char *message = pool_text(diag->pool, from->printed.bytes + start, end - start);
    if (strstr(buffer_text(&diag->printed), message))
        return;
    diag_insert(diag, from->faults.items[index].place, message);
}

/* Reports the errors of one try, and takes out their causes. False if there is no going on. */
static bool digest(ErrorSearch *search, const Diag *from) {
    Pool *pool = search->diag->pool;
    size_t count = from->faults.count;
    NodeSite *sites = POOL_NEW(pool, NodeSite, count);
    bool hopeful = count > 0;
    for (size_t i = 0; i < count; i++) {
        const Fault *fault = from->faults.items + i;
        sites[i] = site_of(search, fault->place);
        hopeful = hopeful && sites[i].parent;
        if (from != search->diag && (!sites[i].parent || follows(search, fault, sites[i])))
            continue;
        if (from != search->diag)
            pass_on(search, from, i);
        if (fault->lacks && *fault->lacks)
            ARRAY_PUSH(pool, search->unknown, text_format(pool, "%s", fault->lacks));
    }
    for (size_t i = 0; i < count && hopeful; i++)
        take_out(search, sites[i]);
    return hopeful && search->diag->errors < MOST_REPORTED;
}

/* A pipe or a device cannot be read twice. */
static bool names_special_file(const ErrorSearch *search, const Node *node) {
    Pool *pool = search->diag->pool;
    bool special =
        node->text && !char_is_digit(*node->text) &&
        search->inputs->files->is_stream(path_join(pool, search->inputs->folder, node->text));
    for (const Node *child = node->first; child && !special; child = child->next)
        special = names_special_file(search, child);
    return special;
}

void more_errors_find(const Inputs *inputs, const Source *source, const PlotOptions *options) {
    Diag *diag = inputs->diag, silent = diag_make(diag->pool, diag->subject);
    ErrorSearch search = {.inputs = inputs, .source = source, .options = options, .diag = diag};
    search.root = diag->faults.count ? node_parse(&silent, source) : NULL;
    Pool *pool = POOL_NEW(diag->pool, Pool, 1);
    pool_branch(diag->pool, pool);
    bool going = search.root && digest(&search, diag) && !names_special_file(&search, search.root);
    for (int tries = 0; going && tries < MOST_TRIES && !deadline_passed(diag->pool); tries++) {
        search.trial = diag_make(pool, diag->subject);
        search.trial.quiet = true;
        going = pool_run(pool, try_spec, &search) && digest(&search, &search.trial);
        pool_free(pool);
    }
}
