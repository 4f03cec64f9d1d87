#include "spec/defaults.h"

#include <string.h>

#include "base/path.h"
#include "base/text.h"
#include "spec/keys.h"
#include "spec/parse.h"
#include "spec/second.h"

/* One entry of `define`, on its way into the merged order. */
typedef struct {
    const Node *node;
    const char *name; /* without a function's parameters */
    bool moved;       /* it stands in for a default, or such a one needs it */
    bool placed;
} Entry;

typedef ARRAY(Entry) Entries;

/* Each entry is placed once, so the recursion is no deeper than there are entries. */
static void place_entry(Pool *pool, Entries entries, Entry *entry, Node *map) {
    if (entry->placed)
        return;
    entry->placed = true;
    for (size_t i = 0; i < entries.count && entry->moved; i++)
        if (!entries.items[i].placed && text_mentions(entry->node->text, entries.items[i].name)) {
            entries.items[i].moved = true;
            place_entry(pool, entries, entries.items + i, map);
        }
    node_append_copy(pool, map, entry->node);
}

/* Definitions run in order. One that overrides a default takes its place, so that the defaults
 * which use it see the new value; whatever it uses itself is brought before it. */
static const Node *merge_definitions(Pool *pool, const Node *base, const Node *own) {
    Entries entries = {0};
    for (int mine = 0; mine < 2; mine++) {
        size_t defaults = entries.count;
        for (const Node *node = (mine ? own : base)->first; node; node = node->next) {
            const char *name = text_trim(pool, node->key.text, strcspn(node->key.text, "("));
            size_t twin = 0;
            while (twin < defaults && strcmp(entries.items[twin].name, name) != 0)
                twin++;
            if (twin < defaults)
                entries.items[twin] = (Entry){node, name, true, false};
            else
                ARRAY_PUSH(pool, entries, (Entry){node, name, false, false});
        }
    }
    Node *map = node_emptied(pool, own);
    for (size_t i = 0; i < entries.count; i++)
        place_entry(pool, entries, entries.items + i, map);
    return map;
}

const Node *defaults_merge(Pool *pool, const Node *base, const Node *own) {
    if (!base || base->kind != NODE_MAP || own->kind != NODE_MAP)
        return own;
    if (own->key.text && strcmp(own->key.text, "define") == 0)
        return merge_definitions(pool, base, own);
    Node *map = node_emptied(pool, own);
    for (const Node *member = base->first; member; member = member->next)
        if (!node_get(own, member->key.text) && strcmp(member->key.text, "extends") != 0)
            node_append_copy(pool, map, member)->inherited = true;
    for (const Node *member = own->first; member; member = member->next)
        node_append_copy(pool, map, defaults_merge(pool, node_get(base, member->key.text), member));
    for (Node *member = map->first; member; member = member->next)
        if (strcmp(member->key.text, "y2axis") == 0)
            second_inherit(base, own, member);
    return map;
}

static const Node *report_circle(const Defaults *defaults, size_t first, Place place) {
    Diag *diag = defaults->inputs->diag;
    Buffer circle = {.pool = diag->pool};
    for (size_t i = first; i < defaults->files.count; i++)
        if (!defaults->files.items[i].root)
            buffer_printf(&circle, "%s extends ", defaults->files.items[i].path);
    diag_error(diag, place, "extends goes in a circle: %s%s", buffer_text(&circle),
               defaults->files.items[first].path);
    return NULL;
}

/* A file is parsed once, however many specs and panels extend it. */
static const Node *load_named(Defaults *defaults, const Node *name) {
    Diag *diag = defaults->inputs->diag;
    const Source *source =
        inputs_read_named(defaults->inputs, (Snippet){name->text, name->place}, LARGEST_SPEC);
    if (!source)
        return NULL;
    for (size_t i = 0; i < defaults->files.count; i++) {
        const Extended *file = defaults->files.items + i;
        if (!defaults->inputs->files->same(file->path, source->name))
            continue;
        source_release(diag->pool, source);
        return file->root ? file->root : report_circle(defaults, i, name->place);
    }
    if (defaults->depth > MOST_EXTENDED_DEPTH || defaults->files.count > MOST_EXTENDED_FILES) {
        diag_error(diag, name->place, "extends goes beyond the limit of %d levels or %d files",
                   MOST_EXTENDED_DEPTH, MOST_EXTENDED_FILES);
        return NULL;
    }
    return defaults_load(defaults, source, node_parse(diag, source));
}

const Node *defaults_extend(Defaults *defaults, const Node *map) {
    Diag *diag = defaults->inputs->diag;
    const Node *names = node_get(map, "extends"), *base = NULL;
    defaults->depth++;
    for (const Node *name = names ? names->first : NULL; name && map; name = name->next) {
        const Node *loaded = load_named(defaults, name);
        base = loaded ? defaults_merge(diag->pool, base, loaded) : NULL;
        const Node *definitions = node_get(base, "define");
        bool many = definitions && definitions->count > MOST_NAMES;
        if (many)
            diag_error(diag, name->place,
                       "together these specs define more than the limit of %d names", MOST_NAMES);
        map = loaded && !many ? map : NULL;
    }
    defaults->depth--;
    return map ? defaults_merge(diag->pool, base, map) : NULL;
}

const Node *defaults_load(Defaults *defaults, const Source *source, Node *parsed) {
    Diag *diag = defaults->inputs->diag;
    size_t index = defaults->files.count;
    ARRAY_PUSH(diag->pool, defaults->files, (Extended){source->name, NULL});
    const Node *root =
        parsed && keys_check(diag, parsed) ? defaults_extend(defaults, parsed) : NULL;
    defaults->files.items[index].root = root;
    return root;
}
