#include "emit/powers.h"

#include "label/latex.h"
#include "math/bezier.h"

/* Of a page coordinate; less than this in a coefficient is rounding. */
static const double NEGLIGIBLE = 1e-9;

static PolyCurve segment_powers(const View *view, const Path *path, size_t index) {
    Cubic cubic = path_segment(path, index);
    PolyCurve curve = {0};
    for (int axis = 0; axis < 2; axis++) {
        const Scale *scale = view->scales + axis;
        Poly *poly = curve.xy + axis;
        double unit = scale->log ? M_LN10 : 1;
        *poly = bezier_powers((Bezier){cubic.p, 4}, axis);
        for (int k = 0; k <= 3; k++)
            poly->c[k] = fabs(poly->c[k]) < NEGLIGIBLE ? 0 : poly->c[k] / scale->factor / unit;
        poly->c[0] += scale->origin / unit;
    }
    return curve;
}

static int turning_points(const Poly *poly, double roots[POLY_MAX_DEGREE]) {
    Poly slope = poly_derivative(poly);
    return poly_roots(&slope, 0, 1, roots);
}

static void write_polynomial(const Poly *poly, Buffer *out) {
    size_t start = out->length;
    for (int k = poly->degree; k >= 0; k--) {
        double c = poly->c[k];
        if (c == 0 && (k || out->length > start))
            continue;
        buffer_put(out, out->length == start ? (c < 0 ? "-" : "") : c < 0 ? " - " : " + ");
        buffer_exact(out, fabs(c));
        buffer_put(out, k ? "*t" : "");
        if (k > 1)
            buffer_printf(out, "^%d", k);
    }
}

/* `scales` is NULL unless the polynomials are in the axes' own scales. */
static void write_curve(const PolyCurve *curve, const Scale *scales, Buffer *out) {
    for (int axis = 0; axis < 2; axis++) {
        bool log = scales && scales[axis].log;
        buffer_printf(out, "  %s %s", axis ? "  y:" : "- x:", log ? "10^(" : "");
        write_polynomial(curve->xy + axis, out);
        buffer_put(out, log ? ")\n" : "\n");
    }
    buffer_put(out, "    domain: [0, 1]\n");
    for (int axis = 0; axis < 2; axis++) {
        double roots[POLY_MAX_DEGREE];
        int count = turning_points(curve->xy + axis, roots);
        if (count)
            buffer_printf(out, "    # %c turns at t =", "XY"[axis]);
        for (int i = 0; i < count; i++)
            buffer_printf(out, " %.10g%s", roots[i], i + 1 < count ? "," : "\n");
    }
}

static void write_beziers(Diag *diag, const CurveReport *curve, const char *name, Buffer *out) {
    if (curve->exact) {
        buffer_printf(out, "  # %s, exactly: degree %zu, rounding error below %.2g\n", name,
                      curve->degree, curve->exact->error);
        write_curve(curve->exact, NULL, out);
    } else if (curve->degree) {
        buffer_printf(out, "  # %s has degree %zu; %s\n", name, curve->degree, POLY_TOO_HIGH);
        if (!curve->reduced) {
            diag_warning(diag, curve->place, "only the fitted segments of %s are written: %s", name,
                         POLY_TOO_HIGH);
            diag_hint(diag, "add poly: {error: ...} for a polynomial of lower degree");
        }
    }
    if (curve->reduced) {
        buffer_printf(out, "  # %s, reduced: degree %d, error %.4g, samples", name,
                      curve->reduced->xy[0].degree, curve->reduced->error);
        for (size_t i = 0; i < curve->reduced->samples.count; i++)
            buffer_printf(out, "%s %.6g", i ? "," : "", curve->reduced->samples.items[i]);
        buffer_char(out, '\n');
        write_curve(curve->reduced, NULL, out);
    }
}

static void write_scene(Diag *diag, const Scene *scene, Buffer *out) {
    for (size_t i = 0; i < scene->curves.count; i++) {
        const CurveReport *curve = scene->curves.items + i;
        const char *name = latex_comment(diag->pool, curve->name);
        View view = scene_view(scene, curve->second);
        write_beziers(diag, curve, name, out);
        for (size_t stroke = 0; stroke < curve->paths.count; stroke++)
            for (size_t k = 0; k < path_segments(curve->paths.items + stroke); k++) {
                PolyCurve segment = segment_powers(&view, curve->paths.items + stroke, k);
                buffer_printf(out, "  # %s, stroke %zu, segment %zu\n", name, stroke + 1, k + 1);
                write_curve(&segment, view.scales, out);
            }
    }
}

void powers_write(Diag *diag, const Figure *figure, Buffer *out) {
    buffer_put(out, "curves:\n");
    for (size_t i = 0; i < figure->panels.count; i++) {
        if (figure->columns)
            buffer_printf(out, "  # panel %zu\n", i + 1);
        write_scene(diag, figure->panels.items + i, out);
    }
}

static Value *describe(const PolyCurve *curve, Value *parent, const char *key) {
    Value *map = value_map(parent, key);
    for (int axis = 0; axis < 2; axis++) {
        Value *coefficients = value_list(map, axis ? "y" : "x");
        for (int k = curve->xy[axis].degree; k >= 0; k--)
            value_number(coefficients, NULL, curve->xy[axis].c[k]);
    }
    for (int axis = 0; axis < 2; axis++) {
        double roots[POLY_MAX_DEGREE];
        int count = turning_points(curve->xy + axis, roots);
        value_numbers(map, axis ? "y_turns" : "x_turns", roots, (size_t)count);
    }
    return map;
}

void powers_describe(const Scene *scene, const CurveReport *curve, Value *map) {
    Value *poly = value_map(map, "poly");
    if (curve->exact)
        value_number(describe(curve->exact, poly, "exact"), "error", curve->exact->error);
    if (curve->reduced) {
        Value *reduced = describe(curve->reduced, poly, "reduced");
        value_number(reduced, "error", curve->reduced->error);
        value_numbers(reduced, "samples", curve->reduced->samples.items,
                      curve->reduced->samples.count);
    }
    View view = scene_view(scene, curve->second);
    Value *segments = value_list(poly, "segments");
    for (size_t stroke = 0; stroke < curve->paths.count; stroke++)
        for (size_t k = 0; k < path_segments(curve->paths.items + stroke); k++) {
            PolyCurve segment = segment_powers(&view, curve->paths.items + stroke, k);
            describe(&segment, segments, NULL);
        }
}
