/* The only user of libyaml. It reads events, so that depth and size are limited as they grow. */
#include "spec/parse.h"

#include <string.h>
#include <yaml.h>

#include "base/text.h"
#include "spec/shield.h"
#include "spec/syntax.h"
#include "spec/traps.h"

enum { MOST_DEPTH = 32, MOST_NODES = 500000, MOST_ANCHORS = 1000, MOST_JOINED = 1000 };

/* Text reached through aliases counts each time, as it will in the output. */
static const size_t MOST_TEXT = (size_t)16 << 20;

typedef struct {
    const char *name;
    const Node *node;
} Anchor;

typedef struct {
    Diag *diag;
    const Source *source;
    const Source *parsed; /* the same, or its shielded form */
    yaml_parser_t parser;
    yaml_event_t event;
    bool failed;
    size_t nodes, text;
    ARRAY(Anchor) anchors;
    const char *cursor;  /* libyaml counts characters; this is the byte of ... */
    size_t cursor_index; /* ... this one */
} Reader;

static Place place_of(const Reader *reader, yaml_mark_t mark) {
    return (Place){reader->source, (int)mark.line + 1, (int)mark.column + 1};
}

static const char *byte_of(Reader *reader, yaml_mark_t mark) {
    for (; reader->cursor_index > mark.index; reader->cursor_index--)
        while (char_is_trail(*--reader->cursor)) {
        }
    for (; reader->cursor_index < mark.index && *reader->cursor; reader->cursor_index++)
        utf8_next(&reader->cursor);
    return reader->cursor;
}

static Node *fail(Reader *reader, Place place, const char *message, const char *hint) {
    if (!reader->failed) {
        diag_error(reader->diag, place, "%s", message);
        if (hint)
            diag_hint(reader->diag, "%s", hint);
    }
    reader->failed = true;
    return NULL;
}

static bool advance(Reader *reader) {
    yaml_parser_t *parser = &reader->parser;
    yaml_event_delete(&reader->event);
    if (reader->failed || yaml_parser_parse(parser, &reader->event))
        return !reader->failed;
    if (parser->error == YAML_MEMORY_ERROR)
        pool_fail(reader->diag->pool);
    if (parser->error == YAML_READER_ERROR) {
        Place place = place_at(reader->parsed, reader->parsed->text + parser->problem_offset);
        place.source = reader->source;
        fail(reader, place, "a control character stands here", "delete it");
    } else {
        syntax_explain(reader->diag, place_of(reader, parser->problem_mark),
                       parser->context ? place_of(reader, parser->context_mark) : (Place){0},
                       parser->problem ? parser->problem : "unexpected text");
    }
    reader->failed = true;
    return false;
}

static Node *node_new(Reader *reader, NodeKind kind, Place place, size_t length) {
    reader->text += length;
    if (++reader->nodes > MOST_NODES || reader->text > MOST_TEXT)
        return fail(
            reader, place,
            "with its aliases expanded, the spec is over the limit of 500000 values or 16 MB",
            "put long lists of points in a data file");
    Node *node = POOL_NEW(reader->diag->pool, Node, 1);
    *node = (Node){.kind = kind, .place = place, .word = NO_WORD};
    return node;
}

static Node *too_deep(Reader *reader, Place place) {
    return fail(reader, place, "the spec is nested deeper than the limit of 32 levels", NULL);
}

static Node *node_copy(Reader *reader, const Node *original, Place alias, int depth) {
    if (depth > MOST_DEPTH)
        return too_deep(reader, alias);
    Node *copy =
        node_new(reader, original->kind, alias, original->text ? strlen(original->text) : 0);
    if (!copy)
        return NULL;
    *copy = *original;
    node_take_children(copy);
    for (const Node *child = original->first; child; child = child->next) {
        Node *twin = node_copy(reader, child, alias, depth + 1);
        if (!twin)
            return NULL;
        node_append(copy, twin);
    }
    return copy;
}

static bool at_plain_scalar(const Reader *reader) {
    return reader->event.type == YAML_SCALAR_EVENT &&
           reader->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
}

/* In [0, max(a, b)] YAML takes the inner comma for its own. This puts the parts together again. */
static void rejoin(Reader *reader, Node *node, const char *start, const char *end, bool is_value) {
    bool joined = false;
    while (end - start < MOST_JOINED && trap_is_open(start, end) && at_plain_scalar(reader)) {
        if (reader->event.data.scalar.length)
            end = byte_of(reader, reader->event.end_mark);
        joined = true;
        advance(reader);
    }
    if (!joined)
        return;
    node->text = text_trim(reader->diag->pool, start, (size_t)(end - start));
    if (trap_is_open(start, end) ||
        (is_value && !(at_plain_scalar(reader) && !reader->event.data.scalar.length)))
        fail(reader, node->place, "a parenthesis or a $ in this value is never closed",
             "close it, or put the value in single quotes");
    else if (is_value)
        advance(reader); /* the empty value of what YAML took for a key */
}

static Node *read_scalar(Reader *reader, bool in_flow, bool is_value) {
    const yaml_event_t *event = &reader->event;
    yaml_scalar_style_t style = event->data.scalar.style;
    Node *node = node_new(reader, NODE_SCALAR, place_of(reader, event->start_mark),
                          event->data.scalar.length);
    if (!node)
        return NULL;
    const char *start = byte_of(reader, event->start_mark), *end = byte_of(reader, event->end_mark);
    node->text = pool_text(reader->diag->pool, (const char *)event->data.scalar.value,
                           event->data.scalar.length);
    node->plain = style == YAML_PLAIN_SCALAR_STYLE;
    if (strlen(node->text) < event->data.scalar.length)
        return fail(reader, node->place, "\\0 in double quotes is a NUL character",
                    "use single quotes");
    const char *parsed = node->text;
    if (reader->parsed != reader->source)
        node->text = shield_remove(reader->diag->pool, parsed);
    bool whole = node->text != parsed; /* a shielded value has its commas already */
    if (style == YAML_LITERAL_SCALAR_STYLE || style == YAML_FOLDED_SCALAR_STYLE)
        node->place = (Place){reader->source, node->place.line + 1, 0};
    else if (!node->plain)
        node->place.column++;
    if (style == YAML_DOUBLE_QUOTED_SCALAR_STYLE)
        node->hazard = trap_in_escapes(start, end);
    if (node->plain)
        trap_mind_plain(reader->diag->pool, node, end);
    if (advance(reader) && node->plain && in_flow && !whole)
        rejoin(reader, node, start, end, is_value);
    return node;
}

static Node *read_node(Reader *reader, int depth, bool in_flow, bool is_value);

static void merge(Reader *reader, Node *map, Node *from) {
    if (from->kind == NODE_SCALAR)
        fail(reader, from->place, "<< takes a mapping, such as *name", NULL);
    for (Node *child = from->first, *next = NULL; child; child = next) {
        next = child->next;
        if (from->kind == NODE_LIST) {
            merge(reader, map, child);
        } else {
            child->merged = true;
            node_append(map, child);
        }
    }
}

static Node *read_collection(Reader *reader, int depth, bool in_flow) {
    bool is_map = reader->event.type == YAML_MAPPING_START_EVENT;
    Node *node = node_new(reader, is_map ? NODE_MAP : NODE_LIST,
                          place_of(reader, reader->event.start_mark), 0);
    if (!node || depth > MOST_DEPTH)
        return node ? too_deep(reader, node->place) : NULL;
    in_flow =
        in_flow || (is_map ? reader->event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
                           : reader->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE);
    advance(reader);
    while (!reader->failed &&
           reader->event.type != (is_map ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT)) {
        Node *key = is_map ? read_node(reader, depth + 1, in_flow, false) : NULL;
        if (key && key->kind != NODE_SCALAR)
            return fail(reader, key->place, "a key must be a plain name",
                        "if this is text, put it in single quotes");
        Node *child = reader->failed ? NULL : read_node(reader, depth + 1, in_flow, is_map);
        if (child && key && strcmp(key->text, "<<") == 0) {
            merge(reader, node, child);
        } else if (child) {
            child->key = key ? (Snippet){key->text, key->place} : (Snippet){0};
            child->merged = false;
            node_append(node, child);
        }
    }
    return advance(reader) ? node : NULL;
}

static Node *read_alias(Reader *reader, int depth) {
    Place place = place_of(reader, reader->event.start_mark);
    const char *name = (const char *)reader->event.data.alias.anchor;
    for (size_t i = reader->anchors.count; i--;)
        if (strcmp(reader->anchors.items[i].name, name) == 0) {
            Node *copy = node_copy(reader, reader->anchors.items[i].node, place, depth);
            return advance(reader) ? copy : NULL;
        }
    return fail(reader, place, "no anchor of this name is defined above",
                "text that starts with * needs single quotes");
}

static Node *read_node(Reader *reader, int depth, bool in_flow, bool is_value) {
    const yaml_event_t *event = &reader->event;
    Place place = place_of(reader, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(reader, depth);
    bool scalar = event->type == YAML_SCALAR_EVENT, map = event->type == YAML_MAPPING_START_EVENT;
    if (!scalar && !map &&
        event->type != YAML_SEQUENCE_START_EVENT) /* a rejoined key took its value */
        return fail(reader, place, "a value is missing here",
                    "put text with commas in single quotes");
    const yaml_char_t *tag = scalar ? event->data.scalar.tag
                             : map  ? event->data.mapping_start.tag
                                    : event->data.sequence_start.tag;
    const yaml_char_t *anchor = scalar ? event->data.scalar.anchor
                                : map  ? event->data.mapping_start.anchor
                                       : event->data.sequence_start.anchor;
    if (tag && !text_starts((const char *)tag, "tag:yaml.org"))
        return fail(reader, place, "YAML takes a value that starts with ! for a tag",
                    "Lua writes !a as: not a; text needs single quotes");
    const char *name = anchor ? text_format(reader->diag->pool, "%s", (const char *)anchor) : NULL;
    Node *node =
        scalar ? read_scalar(reader, in_flow, is_value) : read_collection(reader, depth, in_flow);
    if (!node || reader->failed)
        return NULL;
    if (name && reader->anchors.count == MOST_ANCHORS)
        return fail(reader, place, "the spec has more than the limit of 1000 anchors", NULL);
    /* A copy, because merging takes the node apart. */
    const Node *kept = name ? node_copy(reader, node, place, depth) : NULL;
    if (kept)
        ARRAY_PUSH(reader->diag->pool, reader->anchors, (Anchor){name, kept});
    if (kept && scalar && node->plain &&
        !strstr(reader->source->text, text_format(reader->diag->pool, "*%s", name)))
        diag_warning(
            reader->diag, place,
            "YAML takes &%s for an anchor, which nothing uses; if it is text, use single quotes",
            name);
    return reader->failed ? NULL : node;
}

static void reader_close(void *context) {
    Reader *reader = context;
    yaml_event_delete(&reader->event);
    yaml_parser_delete(&reader->parser);
}

static Node *parse(Diag *diag, const Source *source, const Source *parsed) {
    Reader *reader = POOL_NEW(diag->pool, Reader, 1);
    *reader = (Reader){.diag = diag, .source = source, .parsed = parsed, .cursor = source->text};
    pool_defer(diag->pool, reader_close, reader);
    if (!yaml_parser_initialize(&reader->parser))
        pool_fail(diag->pool);
    yaml_parser_set_input_string(&reader->parser, (const unsigned char *)parsed->text,
                                 parsed->length);
    Node *root = NULL;
    advance(reader);
    while (advance(reader) && reader->event.type == YAML_DOCUMENT_START_EVENT) {
        Place start = place_of(reader, reader->event.start_mark);
        Node *document = advance(reader) ? read_node(reader, 0, false, false) : NULL;
        if (!document || (document->kind == NODE_SCALAR && !*document->text))
            continue;
        if (root)
            return fail(reader, start, "a second YAML document starts here",
                        "a spec holds one figure; move the rest to a file of its own");
        root = document;
    }
    if (!root)
        fail(reader, (Place){source, 1, 0}, "the spec is empty",
             "the smallest spec is: curves: [sin(x)]");
    return reader->failed ? NULL : root;
}

Node *node_parse(Diag *diag, const Source *source) {
    DiagMark before = diag_mark(diag);
    Node *root = parse(diag, source, source);
    const Source *shielded = root ? NULL : shield_source(diag->pool, source);
    if (!shielded)
        return root;
    diag_rewind(diag, before);
    return parse(diag, source, shielded);
}
