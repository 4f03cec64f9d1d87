#include "plot/series.h"

#include <string.h>

#include "base/text.h"
#include "plot/align.h"
#include "plot/family.h"

static bool is_huge(const Plot *plot, const Series *series, Snippet end) {
    const char *word = end.text + strspn(end.text, "+- ");
    double inverse = 1; /* unless the user has defined the word */
    return (strcmp(word, "huge") == 0 || strcmp(word, "math.huge") == 0) &&
           script_number(plot->script, (Snippet){text_format(plot->pool, "1/%s", word), end.place},
                         &series->bindings, &inverse) &&
           inverse == 0;
}

/* Like plot_interval, but the parameter of a curve in the plane may run to infinity. */
static bool read_ends(Plot *plot, Series *series, bool *reversed) {
    const CurveSpec *spec = series->spec;
    Interval *domain = &series->function.domain;
    double ends[2] = {0, 0};
    for (int i = 0; i < 2 && series->has_domain; i++)
        if (is_huge(plot, series, spec->domain[i]))
            ends[i] = strchr(spec->domain[i].text, '-') ? -INFINITY : INFINITY;
    if (!isinf(ends[0]) && !isinf(ends[1]))
        return plot_interval(plot, spec->domain, &series->bindings, domain, reversed);
    if (spec->kind != CURVE_PARAMETRIC && spec->kind != CURVE_POLAR)
        return diag_error(
            plot->diag, spec->domain[isinf(ends[0]) ? 0 : 1].place,
            "only the domain of a parametric, polar or complex curve may be infinite");
    for (int i = 0; i < 2; i++)
        if (!isinf(ends[i]) && !plot_number(plot, spec->domain[i], &series->bindings, ends + i))
            return false;
    *domain = interval_between(ends[0], ends[1]);
    *reversed = ends[0] > ends[1];
    return ends[0] != ends[1] ||
           diag_error(plot->diag, spec->domain[0].place, "the ends of the domain are equal");
}

static bool read_domain(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    bool reversed = false;
    if (!read_ends(plot, series, &reversed))
        return false;
    series->arrows = spec->arrows;
    if (reversed && spec->arrows == ARROW_MIDDLE)
        series->arrows |= ARROW_BACK;
    else if (reversed)
        series->arrows = (spec->arrows >> 1 | spec->arrows << 1) & (ARROW_END | ARROW_START);
    return true;
}

bool series_period(const Plot *plot, const Series *series, double *period) {
    *period = 0;
    return plot_length(plot, (Length){series->spec->unwrap, 1}, &series->bindings,
                       (Interval){1e-300, 1e300}, "unwrap must be a period above 0, such as 360",
                       period);
}

static bool read_fit(Plot *plot, Series *series) {
    static const FitMethod methods[] = {FIT_ODF, FIT_BISECT, FIT_HERMITE, FIT_POLYLINE};
    const FitSpec *fit = &series->spec->fit;
    double most = 10000;
    series->fit = (FitOptions){0.1 * BP_PER_PT, methods[fit->method], !fit->free_joins, 0};
    if (!plot_length(plot, fit->tolerance, &series->bindings, (Interval){0.00099, 50},
                     "the tolerance must lie between 0.001pt and 50pt", &series->fit.tolerance) ||
        !plot_whole(plot, fit->max_segments, (Interval){1, 1e6},
                    "max_segments must be a whole number from 1 to 1000000", &most))
        return false;
    series->most_segments = (size_t)most;
    return true;
}

/* A curve that is just `f` or `f(x)` is named f. */
static const char *default_name(Pool *pool, const Series *series) {
    const CurveSpec *spec = series->spec;
    const char *text = spec->kind == CURVE_GRAPH || spec->kind == CURVE_SEQUENCE ? spec->y.text
                       : spec->kind == CURVE_SIDEWAYS                            ? spec->x.text
                                                                                 : spec->r.text;
    if (text) {
        text = text_replace(pool, text, " ", "");
        const char *name = text_trim(pool, text, strcspn(text, "(")),
                   *rest = text + strcspn(text, "(");
        static const char *const calls[] = {"", "(x)", "(t)", "(y)", "(theta)", "(n)"};
        for (size_t i = 0; i < COUNT_OF(calls); i++)
            if (text_is_identifier(name) && strcmp(rest, calls[i]) == 0)
                return name;
    }
    return text_format(pool, "curve%zu", series->number);
}

Marker style_marker(const StyleSpec *style, Draw draw) {
    Marker usual = draw == DRAW_MARKERS || draw == DRAW_STEMS ? MARKER_DOT : MARKER_NONE;
    return style->marker == UNSET ? usual : (Marker)style->marker;
}

/* A group is labelled by its value, which is the last of the bindings. */
static Label label_of(Pool *pool, const CurveSpec *spec, const Bindings *bindings) {
    Label label = spec->label;
    if (spec->group.count && !label.text)
        label = (Label){.text = text_format(pool, "${%s}", ARRAY_LAST(*bindings).name),
                        .place = spec->place};
    return family_label(pool, label, bindings);
}

/* `model` has the spec, the bindings and the paint; for a group, also what its table has given. */
static bool add_series(Plot *plot, const Series *model) {
    const CurveSpec *spec = model->spec;
    if (++plot->tally->curves > MOST_CURVES)
        return diag_error(plot->diag, spec->place,
                          "with its families the spec has more than the limit of %d curves",
                          MOST_CURVES);
    Series *series = POOL_COPY(plot->pool, Series, model);
    const Bindings *bindings = &series->bindings;
    ARRAY_PUSH(plot->pool, plot->series, series);
    series->methods = plot->kinds->curves[spec->kind];
    series->number = plot->series.count;
    series->has_domain = spec->domain[0].text != NULL;
    series->function.along = NO_AXIS;
    series->name = spec->name.text ? family_substitute(plot->pool, spec->name.text, bindings)
                                   : default_name(plot->pool, series);
    series->label = label_of(plot->pool, spec, bindings);
    series->paint.dash = spec->style.has_color ? DASH_SOLID : series->paint.dash;
    series->marker = style_marker(&spec->style, spec->draw);
    if (!plot_style(plot, &spec->style, bindings, &series->paint) || !read_fit(plot, series) ||
        !read_domain(plot, series) ||
        !plot_numbers(plot, spec->breaks, bindings, &series->function.breaks))
        return false;
    numbers_sort(series->function.breaks);
    return series->methods->read(plot, series);
}

static bool choose_fit(Plot *plot) {
    Series plain = {.spec = &(CurveSpec){.fit = plot->spec->fit}, .fit = {.tolerance = INFINITY}};
    if (!plot->series.count && !read_fit(plot, &plain))
        return false;
    plot->fit = (FitOptions){plain.fit.tolerance, FIT_ODF, true, 0};
    for (size_t i = 0; i < plot->series.count; i++)
        plot->fit.tolerance = lesser(plot->fit.tolerance, plot->series.items[i]->fit.tolerance);
    return true;
}

/* Only now is it known on which day a domain's clock times lie. */
static bool settle_times(Plot *plot) {
    if (!align_times(plot))
        return false;
    for (size_t i = 0; i < plot->series.count && plot->times[AXIS_X]->kind; i++) {
        Series *series = plot->series.items[i];
        CurveKind kind = series->spec->kind;
        if (series->has_domain &&
            (kind == CURVE_GRAPH || kind == CURVE_DATA || kind == CURVE_POINTS) &&
            !read_domain(plot, series))
            return false;
    }
    return true;
}

bool series_share_group(const Series *one, const Series *other) {
    if (!one->rows || !other->rows)
        return false;
    Binding a = ARRAY_LAST(one->bindings), b = ARRAY_LAST(other->bindings);
    return strcmp(a.name, b.name) == 0 &&
           (a.written || b.written ? text_same(a.written, b.written) : a.value == b.value);
}

static bool is_drawn_alike(const CurveSpec *a, const CurveSpec *b) {
    return a->draw == b->draw && a->style.dash == b->style.dash &&
           a->style.marker == b->style.marker &&
           text_same(a->style.width.amount.text, b->style.width.amount.text) &&
           text_same(a->style.opacity.text, b->style.opacity.text);
}

static bool takes_default_color(const CurveSpec *spec) {
    return !spec->hidden && !spec->style.has_color && !spec->style.no_color &&
           !spec->by[BY_COLOR].text;
}

/* The earlier group whose colour a new series shares: one of the same value, or the one to which it
 * is fitted. NULL if there is none, or if nothing else would then tell two curves apart. */
static const Series *find_kin(const Plot *plot, const Series *own) {
    const char *fitted = family_substitute(plot->pool, own->spec->regress.to.text, &own->bindings);
    const Series *kin = NULL;
    if (!takes_default_color(own->spec) || !(own->rows || fitted))
        return NULL;
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *other = plot->series.items[i];
        if (!kin && other->rows && takes_default_color(other->spec) &&
            (series_share_group(own, other) || text_same(fitted, other->name)))
            kin = other;
        if (kin && !other->spec->hidden && is_drawn_alike(own->spec, other->spec) &&
            colors_agree(kin->paint.color, other->paint.color))
            return NULL;
    }
    return kin;
}

/* It is the `rank`th of `count` that belong together. */
static bool add_painted(Plot *plot, Palette *palette, Series own, const char *label, size_t rank,
                        size_t count) {
    const Series *kin = find_kin(plot, &own);
    own.paint =
        kin ? palette_plain(kin->paint.color) : palette_next(palette, own.spec, label, rank, count);
    if (!add_series(plot, &own))
        return false;
    Label *added = &ARRAY_LAST(plot->series)->label;
    if (kin && text_same(added->text, kin->label.text))
        added->text = NULL;
    return true;
}

/* A member of a family is one series, or one for each of its groups. */
static bool add_member(Plot *plot, size_t rank, Palette *palette, Members members, size_t member) {
    Pool *pool = plot->pool;
    const CurveSpec *spec = plot->spec->curves.items + rank;
    Series whole = {.spec = spec,
                    .rank = rank,
                    .bindings = members.items[member],
                    .name = "values",
                    .zones = {NAN, NAN}};
    if (!spec->group.count)
        return add_painted(plot, palette, whole,
                           family_substitute(pool, spec->label.text, &whole.bindings), member,
                           members.count);
    Series *reader = POOL_COPY(pool, Series, &whole); /* its formulas keep its bindings */
    if (!plot->kinds->curves[spec->kind]->read(plot, reader))
        return false;
    for (size_t i = 0; i < reader->groups.count; i++) {
        Series own = *reader;
        own.rows = reader->groups.items + i;
        own.bindings = (Bindings){0};
        ARRAY_EXTEND(pool, own.bindings, whole.bindings);
        ARRAY_PUSH(pool, own.bindings, own.rows->value);
        if (!add_painted(plot, palette, own, label_of(pool, spec, &own.bindings).text, i,
                         reader->groups.count))
            return false;
    }
    return true;
}

bool series_expand(Plot *plot, Palette *palette) {
    for (size_t i = 0; i < plot->spec->curves.count; i++) {
        const CurveSpec *spec = plot->spec->curves.items + i;
        Members members = {0};
        if (!(spec->data.text ? family_expand_without_places : family_expand)(plot, spec->family,
                                                                              &members))
            return false;
        for (size_t k = 0; k < members.count; k++)
            if (!add_member(plot, i, palette, members, k))
                return false;
    }
    for (Series **series = plot->series.items; series < ARRAY_END(plot->series); series++)
        if ((*series)->share && !(*series)->share(plot, *series))
            return false;
    palette_turn_page(palette);
    return settle_times(plot) && choose_fit(plot);
}

const Series *series_imply(Plot *plot, Snippet formula, const Item *item, const Series *partner) {
    CurveKind kind = partner ? partner->spec->kind : plot->frame.kind->implied;
    kind = kind == CURVE_POLAR || kind == CURVE_SIDEWAYS ? kind : CURVE_GRAPH;
    CurveSpec *spec = POOL_NEW(plot->pool, CurveSpec, 1);
    *spec = (CurveSpec){.kind = kind,
                        .place = formula.place,
                        .name = formula,
                        .style = {.dash = UNSET, .marker = UNSET},
                        .fit = plot->spec->fit,
                        .second = item->second,
                        .hidden = true};
    *(kind == CURVE_POLAR ? &spec->r : kind == CURVE_SIDEWAYS ? &spec->x : &spec->y) = formula;
    memcpy(spec->domain, item->fill->domain, sizeof spec->domain);
    Series model = {
        .spec = spec, .bindings = item->bindings, .paint = palette_next(NULL, spec, NULL, 0, 1)};
    if (!add_series(plot, &model))
        return NULL;
    Series *series = ARRAY_LAST(plot->series);
    series->implied = true;
    series->fit.tolerance = (partner ? partner->fit : plot->fit).tolerance;
    if (!series->has_domain && partner && partner->has_domain) {
        series->has_domain = true;
        series->function.domain = partner->function.domain;
    }
    return series;
}

const Series *series_find(Plot *plot, Snippet name) {
    const Plot *panel = NULL;
    const Series *found = plot_find_back(plot, name, &panel);
    if (!found || panel == plot)
        return found;
    if (found->bars.count || (series_is_listed(found) && !found->points.count) ||
        panel->frame.kind != plot->frame.kind) {
        diag_error(plot->diag, name.place, "%s is in an earlier panel, and cannot serve this one",
                   name.text);
        diag_hint(plot->diag, "repeat it here, with hidden: true");
        return NULL;
    }
    CurveSpec *spec = POOL_COPY(plot->pool, CurveSpec, found->spec);
    spec->hidden = true;
    spec->second = false;
    Series *copy = POOL_NEW(plot->pool, Series, 1);
    ARRAY_PUSH(plot->pool, plot->series, copy);
    *copy = *found;
    copy->spec = spec;
    copy->number = plot->series.count;
    copy->implied = true;
    if (copy->function.along != NO_AXIS)
        copy->function.geometric = plot->spec->axis[copy->function.along].log;
    return copy;
}
