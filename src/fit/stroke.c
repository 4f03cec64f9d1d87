#include "fit/stroke.h"

enum {
    MOST_LOOSENINGS = 24,
    CHEAP_BUDGET = 200, /* with more segments than this, a second search would be slow */
};

static bool at_seam(const Outline *outline, const Sample *sample, const Sample *end) {
    return outline->closed && sample == end && point_distance(sample->at, outline->seam_at) == 0;
}

static Piece piece_from(const Outline *outline, size_t first, const FitOptions *options) {
    const Samples *samples = &outline->samples;
    Piece piece = {.samples = samples->items + first,
                   .count = 1,
                   .curve = outline->curve,
                   .forward = outline->forward};
    for (size_t i = first + 1; i < samples->count && sample_is_joined(samples->items + i); i++) {
        piece.count++;
        piece.slack = greater(piece.slack, samples->items[i].slack);
        if (options->method != FIT_SAMPLES && samples->items[i].corner)
            break;
    }
    if (options->smooth && at_seam(outline, piece.samples, samples->items))
        piece.leaving = outline->seam;
    if (options->smooth && at_seam(outline, piece.samples + piece.count - 1, &ARRAY_LAST(*samples)))
        piece.arriving = outline->seam;
    return piece;
}

static void finish_stroke(Pool *pool, FitOutput *output, Strokes *strokes) {
    if (path_segments(&output->path)) {
        strokes->segments += path_segments(&output->path);
        ARRAY_PUSH(pool, strokes->paths, output->path);
    }
    output->path = (Path){0};
}

static Strokes attempt(Pool *pool, const Outline *outline, const FitOptions *options,
                       double promised, size_t most_segments) {
    const Samples *samples = &outline->samples;
    Strokes strokes = {.loose = INTERVAL_NONE};
    FitOutput output = {.pool = pool, .room = most_segments};
    for (size_t i = 0; i < samples->count && !output.full;) {
        Piece piece = piece_from(outline, i, options);
        if (piece.count == 1) {
            finish_stroke(pool, &output, &strokes);
            i++;
            continue;
        }
        double error = fit_piece(&piece, options, &output);
        i += piece.count - 1;
        if (isinf(error)) /* it was refused, and leaves a gap */
            finish_stroke(pool, &output, &strokes);
        strokes.error = output.full ? INFINITY : greater(strokes.error, error);
        if (error > promised || output.full)
            strokes.loose =
                interval_with(interval_with(strokes.loose, piece.samples->t),
                              output.full ? ARRAY_LAST(*samples).t : samples->items[i].t);
    }
    finish_stroke(pool, &output, &strokes);
    if (strokes.paths.count == 1 && outline->closed && strokes.segments > 1) {
        Path *only = strokes.paths.items;
        only->closed = point_distance(only->points.items[0], ARRAY_LAST(only->points)) == 0;
    }
    strokes.over_budget = output.full;
    return strokes;
}

Strokes strokes_fit(Pool *pool, const Outline *outline, FitOptions options, size_t most_segments) {
    double promised = options.tolerance;
    size_t corners = 0;
    for (size_t i = 0; i < outline->samples.count; i++)
        corners += outline->samples.items[i].corner;
    Strokes strokes = attempt(pool, outline, &options, promised, most_segments);
    bool loosened = false;
    for (int round = 0; round < MOST_LOOSENINGS && strokes.over_budget; round++) {
        for (size_t i = 0; i < strokes.paths.count; i++)
            ARRAY_RELEASE(pool, strokes.paths.items[i].points);
        options.tolerance *= 2;
        if (most_segments > CHEAP_BUDGET || corners >= most_segments)
            options.method = FIT_SAMPLES;
        strokes = attempt(pool, outline, &options, promised, most_segments);
        loosened = true;
    }
    strokes.over_budget = loosened;
    return strokes;
}

void strokes_append(Pool *pool, const Strokes *strokes, bool backward, Path *outline) {
    for (size_t i = 0; i < strokes->paths.count; i++) {
        const Points *points =
            &strokes->paths.items[backward ? strokes->paths.count - 1 - i : i].points;
        for (size_t k = 0; k < points->count; k++) {
            Point point = points->items[backward ? points->count - 1 - k : k];
            if (k)
                ARRAY_PUSH(pool, outline->points, point);
            else if (!outline->points.count ||
                     point_distance(point, ARRAY_LAST(outline->points)) > 0)
                path_line(pool, outline, point);
        }
    }
}
