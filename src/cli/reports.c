#include "cli/reports.h"

#include <string.h>

#include "base/text.h"
#include "label/latex.h"

static void report_scene(const char *spec, const Scene *scene, Buffer *out) {
    buffer_printf(out, "%s\n  %-14s %8s %7s %10s %11s %10s %9s  %s\n", spec, "curve", "segments",
                  "strokes", "error", "evaluations", "enclosures", "time", "vouched by");
    for (size_t i = 0; i < scene->curves.count; i++) {
        const CurveReport *curve = scene->curves.items + i;
        buffer_printf(out, "  %-14s %8zu %7zu %8.4fpt %11zu %10zu %7.1fms  %s",
                      latex_comment(out->pool, curve->name), curve->segments, curve->paths.count,
                      curve->max_error / BP_PER_PT, curve->evaluations, curve->enclosures,
                      1e3 * curve->seconds, curve->vouched_by);
        if (curve->unproved.count && *curve->vouched_by == 'i')
            buffer_printf(out, "; sampled in %zu narrow place%s", curve->unproved.count,
                          curve->unproved.count > 1 ? "s" : "");
        if (curve->bands.count)
            buffer_printf(out, "; %zu band%s", curve->bands.count,
                          curve->bands.count > 1 ? "s" : "");
        buffer_char(out, '\n');
        for (size_t k = 0; k < curve->parameters.count; k++) {
            const Parameter *parameter = curve->parameters.items + k;
            buffer_printf(out, "    %s = %.10g +- %.4g\n", parameter->name, parameter->value,
                          parameter->error);
        }
    }
}

void report_stats(const char *spec, const Figure *figure, Buffer *out) {
    for (size_t i = 0; i < figure->panels.count; i++)
        report_scene(figure->columns ? text_format(out->pool, "%s, panel %zu", spec, i + 1) : spec,
                     figure->panels.items + i, out);
}

/* Whether make has no spelling for this character of a name: it would be taken for an escape, a
 * home folder, an archive's member or a group of targets, or be dropped. */
static bool is_unspellable(const char *path, const char *at) {
    return (unsigned char)*at < ' ' || *at == '\\' || (at == path && *at == '~') ||
           (!at[1] && char_in(*at, ")& "));
}

/* make looks for ; and = both before and after it expands a line, for % only in targets and for |
 * only in prerequisites. What cannot be spelled is matched by a wildcard. */
static void put_for_make(Buffer *out, const char *path, bool target) {
    for (const char *at = path; *at; at++) {
        if (is_unspellable(path, at))
            buffer_char(out, '?');
        else if (char_in(*at, ";=$"))
            buffer_put(out, *at == ';' ? "$(strip \\;)" : *at == '=' ? "$(strip =)" : "$$");
        else
            buffer_printf(out, "%s%c", char_in(*at, target ? " #:*?[%" : " #:*?[|") ? "\\" : "",
                          *at);
    }
}

void report_dependencies(Strings targets, Strings inputs, Buffer *out) {
    for (size_t i = 0; i < targets.count; i++) {
        put_for_make(out, targets.items[i], true);
        buffer_char(out, i + 1 < targets.count ? ' ' : ':');
    }
    for (size_t i = 0; i < inputs.count; i++) {
        buffer_char(out, ' ');
        put_for_make(out, inputs.items[i], false);
    }
    buffer_char(out, '\n');
    for (size_t i = 1; i < inputs.count; i++) {
        put_for_make(out, inputs.items[i], true);
        buffer_put(out, ":\n");
    }
    buffer_put(out, MAKE_RULE_ENDING);
}
