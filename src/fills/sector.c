#include "fills/sector.h"

#include "fills/border.h"

/* In bp: nearer than this, two points are one. */
static const double SAME_POINT = 1e-3;

/* In radians: a narrower sector is none. */
static const double NARROWEST = 1e-7;

static Point pole_of(const Canvas *canvas) {
    return view_to_page(&canvas->view, (Point){0, 0});
}

/* Without a curve, or with one that stays there, the origin. */
static Border side_over(Canvas *canvas, const Curve *curve, Interval span) {
    Border border = {0};
    if (curve)
        border = border_of(canvas, curve, span, 1U << LINK_JUMP | 1U << LINK_POLE | 1U << LINK_GAP);
    if (!border.samples.count)
        ARRAY_PUSH(canvas->pool, border.samples, (Sample){.at = pole_of(canvas)});
    return border;
}

static void append(Pool *pool, Samples side, bool backward, Samples *ring) {
    for (size_t i = 0; i < side.count; i++) {
        size_t own = backward ? side.count - 1 - i : i;
        Sample sample = side.items[own];
        sample.t = (double)ring->count;
        sample.slack = i ? side.items[own + backward].slack : 0;
        sample.link = ring->count ? LINK_SOLID : LINK_GAP;
        sample.corner |= !i || i + 1 == side.count;
        ARRAY_PUSH(pool, *ring, sample);
    }
}

/* The radii that close it must be pressed into the window with the rest. A ring has none. */
static void add_sector(Canvas *canvas, Region *region, Interval span) {
    Border sides[2];
    Samples whole = {0};
    bool ring = true;
    for (int i = 0; i < 2; i++) {
        sides[i] = side_over(canvas, region->curves[i], span);
        append(canvas->pool, sides[i].samples, i, &whole);
        ring = ring && point_distance(sides[i].samples.items[0].at,
                                      ARRAY_LAST(sides[i].samples).at) < SAME_POINT;
    }
    append(canvas->pool, (Samples){sides[0].samples.items, 1, 1}, false, &whole);
    Path outline = {0};
    curve_fit_edge(canvas, region->curves[0], (PageCurve){0}, whole, false, &outline);
    ring = ring && interval_width(span) > 2 * PI - 1e-6;
    region_close(canvas, region, outline, !ring);
    for (int i = 0; i < 2 && ring && region->spec->outline && sides[i].curve; i++) {
        Path edge = {0};
        curve_fit_edge(canvas, sides[i].curve, sides[i].page, sides[i].samples, false, &edge);
        region_add_edge(canvas, region, edge);
    }
}

/* There the lines between the curves pass through the origin, and lie on each other. */
static void warn_of_opposite_signs(Canvas *canvas, const Region *region, Samples samples) {
    Interval where = INTERVAL_NONE;
    const Function *f = &region->curves[0]->function, *g = &region->curves[1]->function;
    double least = canvas->plot->fit.tolerance;
    for (size_t i = 0; i < samples.count; i++) {
        double t = samples.items[i].t;
        Point a = point_sub(view_to_page(&canvas->view, f->at(f->context, t)), pole_of(canvas)),
              b = point_sub(view_to_page(&canvas->view, g->at(g->context, t)), pole_of(canvas));
        if (point_dot(a, b) < 0 && lesser(point_length(a), point_length(b)) > least)
            where = interval_with(where, t);
    }
    if (interval_is_empty(where))
        return;
    diag_warning(
        canvas->diag, region->spec->place,
        "one radius is negative for t in [%.3g, %.3g], so the fill runs through the origin",
        where.low, where.high);
    diag_hint(canvas->diag, "give a domain on which both have one sign");
}

bool sectors_add(Canvas *canvas, Region *region) {
    const Curve *const *curves = region->curves;
    if (!point_is_finite(pole_of(canvas)))
        return diag_error(
            canvas->diag, region->spec->place,
            "a polar curve is filled from the origin, which a logarithmic axis lacks");
    Interval domain = region->domain;
    for (int i = 0; i < 2 && curves[i]; i++) {
        if (!curves[i]->from_pole)
            return diag_error(canvas->diag, region->spec->curves[i].place,
                              "%s is not a polar curve, as %s is", curves[i]->report.name,
                              curves[1 - i]->report.name);
        if (curves[1 - i] && curves[i]->function.warp.scale > 0)
            return diag_error(canvas->diag, region->spec->curves[i].place,
                              "%s needs a finite domain for a fill between two polar curves",
                              curves[i]->report.name);
        if (!region->spec->domain[0].text &&
            (curves[i]->series->has_domain || !curves[1 - i] || !curves[1 - i]->series->has_domain))
            domain = interval_meet(domain, curves[i]->function.domain);
    }
    Intervals spans[2] = {{0}, {0}};
    for (int i = 0; i < 2; i++) {
        Samples samples = {0};
        if (curves[i])
            samples =
                border_of(canvas, curves[i], domain, 1U << LINK_JUMP | 1U << LINK_POLE).samples;
        spans[i] = border_spans(canvas->pool, samples, NO_AXIS);
        if (!curves[i])
            ARRAY_PUSH(canvas->pool, spans[i], domain);
        if (!i && curves[0] && curves[1])
            warn_of_opposite_signs(canvas, region, samples);
    }
    for (size_t i = 0; i < spans[0].count; i++)
        for (size_t k = 0; k < spans[1].count; k++) {
            Interval span = interval_meet(spans[0].items[i], spans[1].items[k]);
            if (interval_width(span) > NARROWEST)
                add_sector(canvas, region, span);
        }
    return true;
}
