/* Holds a document against the table of keys. */
#include <string.h>

#include "base/text.h"
#include "spec/keys.h"

enum { MOST_ERRORS = 10 };

static const char *const SYNONYMS[][2] = {
    {"colour", "color"},       {"x-axis", "xaxis"}, {"y-axis", "yaxis"},
    {"fontsize", "font_size"}, {"yes", "true"},     {"on", "true"},
    {"no", "false"},           {"off", "false"},    {"centre", "center"}};

static bool means(const char *typed, const char *name) {
    for (size_t i = 0; i < COUNT_OF(SYNONYMS); i++)
        if (text_alike(typed, SYNONYMS[i][0]) && strcmp(name, SYNONYMS[i][1]) == 0)
            return true;
    return text_alike(typed, name);
}

static const char *expected(Pool *pool, const Form *form) {
    if (form->expected)
        return form->expected;
    Buffer list = {.pool = pool};
    for (const char *const *word = form->words; word && *word; word++)
        buffer_printf(&list, "%s%s", word == form->words ? "" : word[1] ? ", " : " or ", *word);
    return buffer_text(&list);
}

static void mismatch(Diag *diag, const Node *node, const Form *form, const char *owner) {
    diag_error(diag, node->place, "%s takes %s", owner, expected(diag->pool, form));
    if (node->kind == NODE_LIST && strcmp(owner, "arrow") == 0)
        diag_hint(diag, "an arrow from P to Q is the mark {segment: [P, Q], arrow: end}");
    if (node->kind == NODE_LIST && strcmp(owner, "an item of start") == 0)
        diag_hint(diag, "for several starts, write start: [0, c], for: {c: [1, 2]}");
    if (node->kind == NODE_LIST && strcmp(owner, "y") == 0)
        diag_hint(diag, "give each its own curve");
    if (node->kind != NODE_SCALAR)
        return;
    Suggestion suggestion = {.word = node->text};
    for (const char *const *word = form->words; word && *word; word++)
        suggestion_offer(&suggestion, *word);
    if (suggestion.best)
        diag_hint(diag, "did you mean %s?", suggestion.best);
    else if (form->keys && strchr(node->text, ':'))
        diag_hint(diag, "put a space after the colon");
}

static void check_scalar(Diag *diag, Node *node, const Form *form, const char *owner) {
    const char *trimmed = text_trim(diag->pool, node->text, strlen(node->text));
    for (int i = 0; form->words && form->words[i]; i++) /* large, Large and LARGE differ */
        if (strcmp(trimmed, form->words[i]) == 0 ||
            (node->word == NO_WORD && (means(trimmed, form->words[i]) ||
                                       (means(trimmed, "false") && means("none", form->words[i])))))
            node->word = i;
    if (node->word == NO_WORD && form->scalar == SCALAR_NONE) {
        mismatch(diag, node, form, owner);
    } else if (form->scalar == SCALAR_LABEL && node->hazard == HAZARD_COMMENT) {
        diag_error(diag, node->place, "YAML takes the # on this line for the start of a comment");
        diag_hint(diag, "put the label in single quotes; a real comment needs a space after its #");
    } else if (form->scalar == SCALAR_LABEL && node->hazard == HAZARD_ESCAPE) {
        diag_error(
            diag, node->place,
            "in double quotes YAML turns \\t, \\f, \\a and the like into control characters");
        diag_hint(diag, "put TeX in single quotes, or in none");
    }
}

static bool is_empty(const Node *node, const Form *form) {
    if (node->kind != NODE_SCALAR || !node->plain)
        return false;
    if (form->scalar == SCALAR_LABEL) /* "Null" is more likely a word */
        return node->hazard == HAZARD_NONE &&
               (!*node->text || text_among(node->text, strlen(node->text), "~ null"));
    return !*node->text || strcmp(node->text, "~") == 0 || text_alike(node->text, "null");
}

static bool has_key(const Form *form, const char *name) {
    for (; form && form != keys_root(); form = form->item)
        for (const Key *key = form->keys; key && key->name; key++)
            if (means(name, key->name))
                return true;
    return false;
}

/* Where a key of that name may stand, such as "curves or marks"; empty if nowhere. */
static const char *homes_of(Pool *pool, const char *name) {
    Buffer homes = {.pool = pool};
    for (const Key *key = keys_root()->keys; key->name; key++) {
        const char *home = means(name, key->name)     ? "the top level"
                           : has_key(key->form, name) ? key->name
                                                      : NULL;
        for (const Key *inner = (key->form->item ? key->form->item : key->form)->keys;
             inner && inner->name && !home && key->form->item != keys_root(); inner++)
            home = has_key(inner->form, name) ? inner->name : NULL;
        if (home && !strstr(buffer_text(&homes), home) &&
            !(text_ends(home, "axis") && strstr(buffer_text(&homes), "axis")))
            buffer_printf(&homes, "%s%s", homes.length ? " or " : "", home);
    }
    return buffer_text(&homes);
}

/* A part that both have, as in line_color and color, says more than any letter. */
static size_t remoteness(const char *typed, const char *key) {
    bool related =
        strlen(key) > 2 && strlen(typed) > 2 && (strstr(typed, key) || strstr(key, typed));
    return related ? 0 : 100 * text_distance(typed, key) / (strlen(typed) + strlen(key));
}

/* All the keys of a small map, or the few that are nearest to `name`. */
static const char *keys_near(Pool *pool, const Form *form, const char *name) {
    enum { SMALL_MAP = 8, NEAREST = 3 };
    size_t count = 0;
    while (form->keys[count].name)
        count++;
    bool *named = POOL_NEW(pool, bool, count), all = count <= SMALL_MAP;
    Buffer list = {.pool = pool};
    buffer_put(&list, all ? "the keys here are " : "the nearest keys here are ");
    for (size_t turn = 0; turn < (all ? count : NEAREST); turn++) {
        size_t best = all ? turn : count;
        for (size_t i = 0; i < count && !all; i++)
            if (!named[i] && (best == count || remoteness(name, form->keys[i].name) <
                                                   remoteness(name, form->keys[best].name)))
                best = i;
        named[best] = true;
        buffer_printf(&list, "%s%s", turn ? ", " : "", form->keys[best].name);
    }
    return buffer_text(&list);
}

static void unknown_key(Diag *diag, const Node *node, const Form *form, const char *owner) {
    const char *name = node->key.text, *home = homes_of(diag->pool, name);
    Suggestion suggestion = {.word = name};
    for (const Key *key = form->keys; key->name; key++)
        suggestion_offer(&suggestion, key->name);
    diag_error(diag, node->key.place, "unknown key \"%s\" in %s", name, owner);
    if (strchr(name, ':'))
        diag_hint(diag, "put a space after the colon");
    else if (node->kind == NODE_SCALAR && !*node->text && !suggestion.best)
        diag_hint(
            diag,
            "if this is part of a text with commas or braces, put that text in single quotes");
    else if (text_alike(name, "line") && strstr(owner, "marks"))
        diag_hint(diag,
                  "a line from P to Q is segment: [P, Q]; one across the plot is hline or vline");
    else if (node_is_among(node, "legend title") && strstr(owner, "curves"))
        diag_hint(diag, "a curve's text in the legend is its label; %s belongs in the top level",
                  name);
    else if (keys_translate(name) && (!suggestion.best || strchr(name, '\'')))
        diag_hint(diag, "odfmp writes this as %s", keys_translate(name));
    else if (strcmp(owner, "raxis") == 0 && strstr(home, "axis"))
        diag_hint(diag, "polar axes have no %s; %s", name, keys_near(diag->pool, form, name));
    else if (*home && suggestion.best)
        diag_hint(diag, "did you mean %s? %s belongs in %s", suggestion.best, name, home);
    else if (*home)
        diag_hint(diag, "%s belongs in %s", name, home);
    else if (suggestion.best)
        diag_hint(diag, "did you mean %s?", suggestion.best);
    else
        diag_hint(diag, "%s", keys_near(diag->pool, form, name));
}

static void check(Diag *diag, Node *node, const Form *form, const char *owner);

static const Form *form_of_member(Diag *diag, Node *member, const Form *form, const char *owner) {
    for (const Key *key = form->keys; key && key->name; key++)
        if (means(member->key.text, key->name)) {
            member->key.text = key->name;
            return key->form;
        }
    if (!form->any)
        unknown_key(diag, member, form, owner);
    return form->any;
}

static void check_map(Diag *diag, Node *map, const Form *form, const char *owner) {
    if (map->count > MOST_NAMES) {
        diag_error(diag, map->place, "%s has more than the limit of %d keys", owner, MOST_NAMES);
        return;
    }
    /* The map's own keys first, then those that were merged in. */
    Node parts[2] = {0};
    for (Node *member = node_take_children(map), *next = NULL; member; member = next) {
        next = member->next;
        node_append(parts + (member->merged && !form->any), member);
    }
    for (int part = 0; part < 2; part++)
        for (Node *member = parts[part].first, *next = NULL; member && diag->errors < MOST_ERRORS;
             member = next) {
            next = member->next;
            const Form *inner = form_of_member(diag, member, form, owner);
            const Node *twin = node_get(map, member->key.text);
            if (!inner || (twin && member->merged) || (is_empty(member, inner) && !form->any))
                continue;
            if (twin && !twin->merged) {
                diag_error(diag, member->key.place, "duplicate key \"%s\"", member->key.text);
                diag_hint(diag, "it is also on line %d; a new curve starts with \"- \"",
                          twin->key.place.line);
            }
            node_append(map, member);
            check(diag, member, inner, member->key.text);
        }
}

static void check(Diag *diag, Node *node, const Form *form, const char *owner) {
    if (form->single && node->kind != NODE_LIST && !(node->kind == NODE_MAP && form->keys)) {
        Node only = *node;
        *node = (Node){only.place, .key = only.key, .next = only.next, .kind = NODE_LIST,
                       .word = NO_WORD};
        node_append_copy(diag->pool, node, &only);
    }
    if (node->kind == NODE_SCALAR) {
        check_scalar(diag, node, form, owner);
    } else if (node->kind == NODE_MAP && (form->keys || form->any)) {
        check_map(diag, node, form, owner);
    } else if (node->kind == NODE_MAP || !form->item || node->count < form->fewest ||
               (form->most && node->count > form->most)) {
        mismatch(diag, node, form, owner);
    } else {
        const char *each =
            text_starts(owner, "an item") ? owner : text_format(diag->pool, "an item of %s", owner);
        for (Node *item = node->first; item && diag->errors < MOST_ERRORS; item = item->next)
            check(diag, item, form->item, each);
    }
}

bool keys_check(Diag *diag, Node *root) {
    size_t before = diag->errors;
    check(diag, root, keys_root(), "the spec");
    return diag->errors == before;
}
