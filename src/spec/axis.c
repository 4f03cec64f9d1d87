#include "spec/axis.h"

#include <string.h>

AxisSpec axis_read(Diag *diag, const Node *map, Place otherwise) {
    const Node *ticks = node_get(map, "ticks"), *format = node_get(map, "format");
    AxisSpec axis = {
        .place = map ? map->key.place : otherwise,
        .label = field_label(map, "label"),
        .of = field_text(map, "of"),
        .label_rotate = field_text(map, "label_rotate"),
        .tick_side = (TickSide)(field_word(map, "tick_side", -1) + 1),
        .binary = field_word(map, "base", 0) && field_word(map, "scale", 0) == 1,
        .invisible = !field_word(map, "visible", 1),
        .tight = field_word(map, "range", 0),
        .log = field_word(map, "scale", 0) == 1,
        .names = field_word(map, "scale", 0) == 3,
        .time = node_get(map, "scale") ? field_word(map, "scale", 0) == 2 : UNSET,
        .decimal_comma = field_word(map, "decimal_comma", field_word(format, "decimal_comma", 0)),
        .minor_ticks = field_word(map, "minor_ticks", UNSET),
        .tick_kind = (TickKind)field_word(map, "ticks", TICKS_AUTO),
        .step = field_text(ticks, "step"),
        .tick_rotate = field_text(map, "tick_rotate"),
        .decimals = field_text(format, "decimals"),
        .format = (NumberFormat)field_word(map, "format", FORMAT_AUTO),
        .arrows = field_word(map, "arrows", UNSET),
        .bare = !field_word(map, "tick_labels", 1),
    };
    field_forbid_unless(diag, axis.log, map, "base", "with scale: log");
    field_forbid_unless(diag, map && strchr(map->key.text, '2'), map, "of", "in x2axis and y2axis");
    field_forbid_unless(diag, !axis.of.text, map, "range",
                        "without of, which follows the first axis");
    field_pair(node_get(map, "range"), axis.range);
    if (ticks && ticks->kind == NODE_MAP) {
        field_require(diag, ticks, "step", "ticks");
        axis.tick_kind = TICKS_STEP;
    } else if (ticks && ticks->kind == NODE_LIST) {
        axis.tick_kind = TICKS_LIST;
        for (const Node *tick = ticks->first; tick; tick = tick->next) {
            if (tick->kind == NODE_MAP)
                field_require(diag, tick, "at", "a tick");
            Snippet at = tick->kind == NODE_MAP ? field_text(tick, "at") : field_snippet(tick);
            ARRAY_PUSH(diag->pool, axis.ticks, (TickSpec){at, field_label(tick, "label")});
        }
    }
    return axis;
}
