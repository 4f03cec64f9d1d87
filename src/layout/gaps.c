#include "layout/gaps.h"

#include "layout/ink.h"

/* In em: the air above and below a text; that at its ends, where a line could pass for a minus
 * sign; and the shortest remnant of a line that is no mere speck. */
static const double AIR = 0.18, END_AIR = 0.33, SHORTEST = 0.3;

/* In em: a dashed guide that stays so far from a text passes it, and is not cut. */
static const double PASSING = 0.1;

/* A dashed guide is not cut if less than this share of it would be left. */
static const double LEAST_LEFT = 0.35;

enum { CHORDS = 16 }; /* of a segment that bends */

static int by_start(const void *a, const void *b) {
    return number_order(((const Interval *)a)->low, ((const Interval *)b)->low);
}

/* They count its segments: 1.5 is the middle of the second. */
static Intervals find_gaps(Pool *pool, const Path *path, Quads texts) {
    Intervals gaps = {0};
    for (size_t i = 0; i < path_segments(path); i++) {
        Cubic cubic = path_segment(path, i);
        PowerCubic powers = cubic_powers(&cubic);
        double chords = cubic_is_line(&cubic) ? 1 : CHORDS;
        for (int k = 0; k < chords; k++) {
            Point from = power_at(&powers, k / chords), to = power_at(&powers, (k + 1) / chords);
            for (size_t t = 0; t < texts.count; t++) {
                Interval inside = quad_clip(texts.items[t], from, to);
                if (!interval_is_empty(inside))
                    ARRAY_PUSH(pool, gaps,
                               (Interval){(double)i + (k + inside.low) / chords,
                                          (double)i + (k + inside.high) / chords});
            }
        }
    }
    ARRAY_SORT(gaps, by_start);
    return gaps;
}

static void keep(const Sheet *sheet, const Path *path, Interval stretch, Paths *kept) {
    Path part = {0};
    double length = 0;
    for (size_t i = (size_t)stretch.low; (double)i < stretch.high && stretch.low < stretch.high;
         i++) {
        Cubic cubic = path_segment(path, i % path_segments(path));
        PowerCubic powers = cubic_powers(&cubic);
        Cubic piece = power_part(&powers, greater(stretch.low - (double)i, 0),
                                 lesser(stretch.high - (double)i, 1));
        length += point_distance(piece.p[0], piece.p[3]);
        path_add(sheet->pool, &part,
                 cubic_is_line(&cubic) ? cubic_line(piece.p[0], piece.p[3]) : piece);
    }
    if (length >= SHORTEST * sheet->scene->font_size)
        ARRAY_PUSH(sheet->pool, *kept, part);
}

Paths gaps_cut_paths(const Sheet *sheet, Paths paths, Quads texts) {
    Paths kept = {0};
    for (size_t i = 0; i < paths.count; i++) {
        const Path *path = paths.items + i;
        Intervals gaps = find_gaps(sheet->pool, path, texts);
        /* What ends a closed path goes on to its first gap. */
        double seam = path->closed && gaps.count ? gaps.items[0].low : 0, from = seam;
        for (size_t k = 0; k < gaps.count; k++) {
            keep(sheet, path, (Interval){from, gaps.items[k].low}, &kept);
            from = greater(from, gaps.items[k].high);
        }
        if (gaps.count)
            keep(sheet, path, (Interval){from, (double)path_segments(path) + seam}, &kept);
        else
            ARRAY_PUSH(sheet->pool, kept, *path);
        ARRAY_RELEASE(sheet->pool, gaps);
    }
    return kept;
}

static Points cut_stamps(Pool *pool, Points at, Quads texts) {
    Points kept = {0};
    for (size_t i = 0; i < at.count; i++) {
        bool behind = false;
        for (size_t t = 0; t < texts.count && !behind; t++)
            behind = quad_holds(texts.items[t], at.items[i]);
        if (!behind)
            ARRAY_PUSH(pool, kept, at.items[i]);
    }
    return kept;
}

static bool runs_into(Pool *pool, Paths paths, Quads texts) {
    bool met = false;
    for (size_t i = 0; i < paths.count && !met; i++)
        met = find_gaps(pool, paths.items + i, texts).count;
    return met;
}

/* An arrow of a field that is cut would leave its head in the text. */
static Paths cut_heads(Pool *pool, Paths heads, Quads texts) {
    Paths kept = {0};
    for (size_t i = 0; i < heads.count; i++)
        if (!runs_into(pool, (Paths){heads.items + i, 1, 1}, texts))
            ARRAY_PUSH(pool, kept, heads.items[i]);
    return kept;
}

/* Unlike the grid, it means something, so it yields only to those texts that it runs into. */
static Paths cut_guide(const Sheet *sheet, Paths paths, Quads aired) {
    double em = sheet->scene->font_size;
    Quads met = {0};
    for (size_t t = 0; t < aired.count; t++) {
        Quad close = quad_grown(aired.items[t], (PASSING - END_AIR) * em, (PASSING - AIR) * em);
        if (runs_into(sheet->pool, paths, (Quads){&close, 1, 1}))
            ARRAY_PUSH(sheet->pool, met, aired.items[t]);
    }
    Paths kept = gaps_cut_paths(sheet, paths, met);
    ARRAY_RELEASE(sheet->pool, met);
    return chords_length(kept) < LEAST_LEFT * chords_length(paths) ? paths : kept;
}

void gaps_cut(Sheet *sheet, Quads texts) {
    Scene *scene = sheet->scene;
    double em = scene->font_size;
    Quads aired = {0};
    for (size_t i = 0; i < texts.count; i++)
        if (box_overlaps(quad_bounds(texts.items[i]), view_box(&scene->view)))
            ARRAY_PUSH(sheet->pool, aired, quad_grown(texts.items[i], END_AIR * em, AIR * em));
    size_t count = 0;
    for (size_t i = 0; i < scene->shapes.count; i++) {
        Shape shape = scene->shapes.items[i];
        InkKind kind = ink_kind(sheet, &shape);
        bool yields = aired.count && (kind == INK_FAINT || kind == INK_DASHED);
        if (yields && shape.stamped)
            shape.at = cut_stamps(sheet->pool, shape.at, aired);
        else if (yields && shape.heads)
            shape.paths = cut_heads(sheet->pool, shape.paths, aired);
        else if (yields && !shape.paint.filled)
            shape.paths =
                (kind == INK_DASHED ? cut_guide : gaps_cut_paths)(sheet, shape.paths, aired);
        if (shape.paths.count && (!shape.stamped || shape.at.count))
            scene->shapes.items[count++] = shape;
    }
    scene->shapes.count = count;
    ARRAY_RELEASE(sheet->pool, aired);
}
