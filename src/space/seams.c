#include "space/seams.h"

#include "scene/symbols.h"

/* In bp: the width of the line, and the steps in which it is laid. */
static const double SEAM_WIDTH = 1.1, SEAM_STRIDE = 0.4;

/* The line must be covered all round. */
static bool needs_seam(const Stage *stage, SeamTest test, Point at, Point heading) {
    Point outward = point_scale(point_perp(heading), -SEAM_WIDTH / 2);
    Hit hits[MOST_HITS];
    if (!test.is_open(test.context, point_step(at, outward, -0.8), point_step(at, outward, 0.4)))
        return false;
    for (int i = 0; i < 8; i++) {
        if (!stage_cast(stage, point_add(at, outward), hits))
            return false;
        outward = point_scale(point_add(outward, point_perp(outward)), sqrt(0.5));
    }
    return true;
}

Shape seams_beneath(const Stage *stage, Shape area, SeamTest test) {
    Pool *pool = stage->pool;
    Shape seams = {.role = ROLE_FILL,
                   .about = "beneath the edges of a surface",
                   .paint = paint_stroke(area.paint.color, SEAM_WIDTH, DASH_SOLID),
                   .slight = true};
    bool running = false;
    for (const Path *path = area.paths.items; path < ARRAY_END(area.paths); path++, running = false)
        for (size_t i = 0; i < path_segments(path); i++) {
            Cubic cubic = path_segment(path, i);
            PowerCubic powers = cubic_powers(&cubic);
            double length = 0;
            for (int k = 0; k < 3; k++)
                length += point_distance(cubic.p[k], cubic.p[k + 1]);
            for (int steps = 1 + (int)(length / SEAM_STRIDE), first = 0, k = 0; k <= steps + 1;
                 k++) {
                double s = (double)k / steps;
                if (k <= steps &&
                    needs_seam(stage, test, power_at(&powers, s),
                               point_unit(power_velocity(&powers, clamp(s, 0.001, 0.999)))))
                    continue;
                if (k - 1 > first && (first || !running))
                    ARRAY_PUSH(pool, seams.paths, (Path){0});
                if (k - 1 > first)
                    path_add(pool, &ARRAY_LAST(seams.paths),
                             power_part(&powers, (double)first / steps, (k - 1.0) / steps));
                running = k > steps && k - 1 > first;
                first = k + 1;
            }
        }
    return seams;
}
