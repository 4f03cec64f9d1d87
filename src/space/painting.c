/* Each stack of surfaces that the eye looks through gets its true mixed colour as an opaque one, so
 * layers need no order on the page. The smooth change that shows most in a stack is painted in
 * tones, and the light on one more layer as faint shadows over them. Tones are painted over each
 * other, and a line lies beneath each edge between two stacks, so no seam can show. */
#include "space/painting.h"

#include "base/deadline.h"
#include "base/workers.h"
#include "scene/symbols.h"
#include "space/area.h"
#include "space/polyline.h"
#include "space/seams.h"

/* Steps from the darkest to the lightest, as tones and as shadows. */
enum { TONES = 36, SHADOWS = 14 };
static const double SHADOW_OPACITY = 5.0 / 255;

/* Behind the first layer that has a smooth colour, so many of its steps count as one. */
enum { COARSE_STEPS = 6 };

/* The sweep's lines are this share of the tolerance apart, unless they would be too many. */
static const double PITCH_SHARE = 0.3, MOST_LINES = 60000;

/* Toward the lamp, for the eye: over the left shoulder. */
static const Vector LAMP = {{-0.45, 0.55, 0.7036}};

/* The light in which a surface has its own colour. */
static const double PLAIN_LIGHT = 0.62;

/* The most that the light should change in a bp, and the rounds in which it is evened out. */
static const double STEEPEST_LIGHT = 0.25;
enum { SOFTENINGS = 4 };

/* In square bp, of a stack or a tone that is painted. */
static const double LEAST_AREA = 0.05;

enum { NO_LAYER = -1 };

/* Some layers: those of the stack `front`, and one more behind them. */
typedef struct {
    uint32_t front;
    const Body *body;
    size_t band;
    int depth;      /* of that layer, from 0 */
    double weight;  /* its share in the colour */
    double through; /* the share that is left for what lies behind */
    int colored;    /* the first layer with a smooth colour */
    /* The layers in whose light the tones and the shadows vary, and their weights. */
    int toned, shadowed;
    double tone_weight, shadow_weight;
    double area;
    bool painted;
} Stack;

/* One fill: the tones of a stack from `tone` on, going by `way`, or with 0 all of them. Without a
 * stack, the shadows from `tone` on. */
typedef struct {
    uint32_t stack;
    int tone, way;
    bool abuts; /* on another stack */
    Paths paths;
} Coat;

typedef struct {
    const Stage *stage;
    double **lights; /* for each body, at each vertex; from 0 to 1 */
    ARRAY(Stack) stacks;
    KeyMap known;
    AreaMap map;
    ARRAY(Coat) coats;
    FitOptions fit;
    uint32_t current; /* the stack that is being painted */
    Shapes seams, shapes;
} Painting;

/* In the shade a colour grows deeper, not greyer. */
static Color lit_color(Color color, double light) {
    color = color_fixed(color);
    Color deep = RGB_COLOR(0.76 * pow(color.red, 1.45), 0.76 * pow(color.green, 1.45),
                           0.76 * pow(color.blue, 1.45));
    if (light < PLAIN_LIGHT)
        return color_mix(color, deep, light / PLAIN_LIGHT);
    return color_mix(GREY(1), color, 0.45 * (light - PLAIN_LIGHT) / (1 - PLAIN_LIGHT));
}

/* Both sides of a surface are lit alike. Some light comes from the eye, so that it darkens toward
 * its outline. */
static double light_on(Vector normal) {
    double lamp = vector_dot(normal, LAMP);
    return clamp(0.9 * (sqrt(lamp * lamp + 0.12) - 0.346) / 0.712 + 0.17 * normal.z * normal.z,
                 0.001, 0.999);
}

static bool varies_in_light(const Body *body) {
    return body->lit && !body->flat;
}

static int light_steps(const Body *body) {
    return body->values ? SHADOWS : TONES;
}

static double *lights_of(const Painting *painting, const Body *body) {
    return painting->lights[body - painting->stage->bodies.items];
}

/* A smooth colour takes the tones. Light takes them if it can, and otherwise the shadows. */
static void assign_light(Stack *stack) {
    const Body *body = stack->body;
    if (body->smooth && stack->colored == NO_LAYER)
        stack->colored = stack->depth;
    int layer = stack->depth;
    double weight = varies_in_light(body) ? stack->weight : 0;
    bool displaces = stack->colored == NO_LAYER ? !body->values && weight > stack->tone_weight
                                                : stack->toned != NO_LAYER;
    if (displaces) {
        Stack old = *stack;
        stack->toned = stack->colored == NO_LAYER ? layer : NO_LAYER;
        stack->tone_weight = stack->colored == NO_LAYER ? weight : 0;
        if (stack->colored == NO_LAYER || old.tone_weight > weight) {
            layer = old.toned;
            weight = old.tone_weight;
        }
    }
    if (weight > stack->shadow_weight) {
        stack->shadowed = layer;
        stack->shadow_weight = weight;
    }
}

static uint32_t stack_behind(Painting *painting, uint32_t front, const Body *body, size_t band) {
    uint64_t rank = (uint64_t)(body - painting->stage->bodies.items);
    uint32_t index = keymap_intern(&painting->known, (uint64_t)front << 32 | rank << 12 | band,
                                   painting->stacks.count);
    if (index < painting->stacks.count)
        return index;
    Stack stack = painting->stacks.items[front];
    stack.front = front;
    stack.body = body;
    stack.band = band;
    stack.depth++;
    stack.painted = true; /* unless the map gives it an area */
    stack.area = 0;
    stack.weight = stack.through * body->opacity;
    stack.through -= stack.weight;
    assign_light(&stack);
    ARRAY_PUSH(painting->stage->pool, painting->stacks, stack);
    return index;
}

static size_t band_at(const Hit *hit) {
    return levels_below(hit->body->levels, hit_value(hit, hit->body->values));
}

static double light_step_at(const Painting *painting, const Hit *hit) {
    return floor(hit_value(hit, lights_of(painting, hit->body)) * light_steps(hit->body));
}

static Look look_at(void *context, Point page) {
    Painting *painting = context;
    Hit hits[MOST_HITS];
    Look look = {0};
    int count = stage_cast(painting->stage, page, hits);
    for (int i = 0; i < count && painting->stacks.items[look.stack].through > 0.002; i++) {
        const Body *body = hits[i].body;
        size_t band = body->values ? band_at(hits + i) : 0;
        if (body->smooth && painting->stacks.items[look.stack].colored == NO_LAYER) {
            look.tone = (uint16_t)band;
            band = 0;
        } else if (body->smooth) {
            band = band - band % COARSE_STEPS + COARSE_STEPS / 2;
            band = band < body->levels.count ? band : body->levels.count;
        }
        look.stack = stack_behind(painting, look.stack, body, band);
    }
    const Stack *stack = painting->stacks.items + look.stack;
    if (stack->toned != NO_LAYER)
        look.tone = (uint16_t)(light_step_at(painting, hits + stack->toned) * stack->tone_weight);
    if (stack->shadowed != NO_LAYER) {
        const Hit *hit = hits + stack->shadowed;
        double steps = light_steps(hit->body), dark = steps - 1 - light_step_at(painting, hit);
        look.shadow = (uint16_t)(dark * (SHADOWS / steps) * stack->shadow_weight);
    }
    return look;
}

static Color color_of(const Painting *painting, uint32_t index, int tone) {
    const Stack *whole = painting->stacks.items + index;
    Color color = WHITE;
    for (const Stack *layer = whole; layer->body; layer = painting->stacks.items + layer->front) {
        const Body *body = layer->body;
        Color own = body->color;
        if (body->values)
            own = body->colors[layer->depth == whole->colored ? (size_t)tone : layer->band];
        else if (layer->depth == whole->toned)
            own = lit_color(own, lesser((tone + 0.5) / whole->tone_weight / TONES, 1));
        else if (body->lit && body->flat)
            own = lit_color(own, 0.25 + 0.65 * lights_of(painting, body)[0]);
        else if (body->lit && layer->depth == whole->shadowed)
            own = lit_color(own, 0.85);
        color = color_mix(own, color, body->opacity);
    }
    return color;
}

/* A highlight that is narrower than an outline would cost all the tones, and show nothing. */
static void soften_light(const Mesh *mesh, double *lights) {
    const MeshVertex *all = mesh->vertices.items;
    for (int round = 0; round < SOFTENINGS; round++)
        for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++)
            for (int i = 0; i < 3; i++) {
                uint32_t from = facet->corners[i], to = facet->corners[(i + 1) % 3];
                Vector edge = vector_sub(all[to].at, all[from].at);
                double step = lights[to] - lights[from];
                if (step * step <= STEEPEST_LIGHT * STEEPEST_LIGHT * vector_dot(edge, edge))
                    continue;
                double flow = (step - copysign(STEEPEST_LIGHT * vector_length(edge), step)) / 2;
                lights[from] += flow;
                lights[to] -= flow;
            }
}

static void add_wires(Painting *painting, const Body *body, SweepProblem *problem) {
    Pool *pool = painting->stage->pool;
    const Mesh *mesh = &body->mesh;
    if (body->values)
        wires_add_levels(pool, body, body->values, body->levels,
                         body->smooth ? &problem->soft : &problem->firm);
    if (!body->lit)
        return;
    double *lights = POOL_NEW(pool, double, mesh->vertices.count + 1), levels[TONES];
    painting->lights[body - painting->stage->bodies.items] = lights;
    for (size_t i = 0; i < mesh->vertices.count; i++)
        lights[i] = light_on(camera_turn(painting->stage->camera, mesh->vertices.items[i].normal));
    soften_light(mesh, lights);
    size_t steps = (size_t)light_steps(body);
    for (size_t i = 0; i < steps; i++)
        levels[i] = (double)i / (double)steps;
    if (varies_in_light(body))
        wires_add_levels(pool, body, lights, (Numbers){levels, steps, steps}, &problem->soft);
}

static bool is_in_coat(const void *context, Look look) {
    const Coat *coat = context;
    if (!coat->stack)
        return look.shadow >= coat->tone;
    return look.stack == coat->stack && (look.tone - coat->tone) * coat->way >= 0;
}

static void outline_coat(void *context, size_t index, size_t lane, Pool *pool) {
    const Painting *painting = context;
    Coat *coat = painting->coats.items + index;
    (void)lane;
    coat->paths = area_outline(pool, &painting->map, (AreaTest){is_in_coat, coat}, painting->fit);
}

/* A neighbour that is painted already has laid the line, unless the stack at hand is too thin there
 * to be noticed. */
static bool is_open(void *context, Point inside, Point outside) {
    Painting *painting = context;
    uint32_t beside = look_at(painting, outside).stack;
    return beside != painting->current && (!painting->stacks.items[beside].painted ||
                                           look_at(painting, inside).stack != painting->current);
}

/* All of it gets its middle tone, and the others are painted outward from that. */
static void plan_stack(Painting *painting, uint32_t index) {
    Pool *pool = painting->stage->pool;
    double areas[MOST_COLOR_STEPS] = {0}, passed = 0;
    bool abuts = false;
    for (size_t i = 0; i < 2 * painting->map.divides.count; i++) {
        const Divide *divide = painting->map.divides.items + i / 2;
        Look own = i % 2 ? divide->above : divide->below,
             other = i % 2 ? divide->below : divide->above;
        if (own.stack != index)
            continue;
        areas[own.tone] += i % 2 ? -divide->area : divide->area;
        abuts |= other.stack && other.stack != index;
    }
    int middle = 0;
    while (middle + 1 < MOST_COLOR_STEPS &&
           (passed += areas[middle]) < painting->stacks.items[index].area / 2)
        middle++;
    ARRAY_PUSH(pool, painting->coats, (Coat){.stack = index, .tone = middle, .abuts = abuts});
    for (int way = -1; way <= 1; way += 2)
        for (int tone = middle + way; tone >= 0 && tone < MOST_COLOR_STEPS; tone += way)
            if (areas[tone] > LEAST_AREA)
                ARRAY_PUSH(pool, painting->coats, (Coat){.stack = index, .tone = tone, .way = way});
}

static void plan_coats(Painting *painting) {
    Stack *stacks = painting->stacks.items;
    int darkest = 0;
    for (size_t i = 0; i < painting->map.divides.count; i++) {
        const Divide *divide = painting->map.divides.items + i;
        stacks[divide->below.stack].area += divide->area;
        stacks[divide->above.stack].area -= divide->area;
        darkest = divide->above.shadow > darkest ? divide->above.shadow : darkest;
    }
    for (uint32_t i = 0; i < painting->stacks.count; i++) {
        deadline_tick(painting->stage->pool);
        stacks[i].painted = !i || stacks[i].area < LEAST_AREA;
        if (!stacks[i].painted)
            plan_stack(painting, i);
    }
    for (int shadow = 1; shadow <= darkest; shadow++)
        ARRAY_PUSH(painting->stage->pool, painting->coats, (Coat){.tone = shadow});
}

static void paint_coat(Painting *painting, const Coat *coat) {
    const Stage *stage = painting->stage;
    Shape shape = {.role = ROLE_FILL,
                   .about = "shadow",
                   .paths = coat->paths,
                   .paint = paint_fill(BLACK, SHADOW_OPACITY)};
    if (coat->stack) {
        const Stack *foremost = painting->stacks.items + coat->stack;
        while (foremost->front)
            foremost = painting->stacks.items + foremost->front;
        shape.about = "surface";
        shape.paint = paint_fill(color_of(painting, coat->stack, coat->tone), 1);
        shape.owner = (size_t)(foremost->body - stage->bodies.items) + 1;
    }
    shapes_add(stage->pool, &painting->shapes, shape);
    painting->current = coat->stack;
    if (coat->abuts)
        shapes_add(stage->pool, &painting->seams,
                   seams_beneath(stage, shape, (SeamTest){is_open, painting}));
    painting->stacks.items[coat->stack].painted = true;
}

Shapes painting_make(const Stage *stage, Wires *folds, double tolerance) {
    Pool *pool = stage->pool;
    Painting painting = {
        .stage = stage, .known = {.pool = pool}, .fit = polyline_options(FIT_SHARE * tolerance)};
    if (!stage->facets.count)
        return painting.shapes;
    double width = stage->box.high.x - stage->box.low.x;
    SweepProblem problem = {.firm = *folds,
                            .box = stage->box,
                            .pitch = clamp(PITCH_SHARE * tolerance, width / MOST_LINES, 0.25),
                            .look_at = look_at,
                            .context = &painting};
    *folds = (Wires){0};

    painting.lights = POOL_NEW(pool, double *, stage->bodies.count);
    ARRAY_PUSH(pool, painting.stacks,
               (Stack){.depth = NO_LAYER,
                       .through = 1,
                       .colored = NO_LAYER,
                       .toned = NO_LAYER,
                       .shadowed = NO_LAYER});
    for (const Body *body = stage->bodies.items; body < ARRAY_END(stage->bodies); body++)
        if (body->opacity > 0)
            add_wires(&painting, body, &problem);
    wires_add_crossings(stage, NULL, &problem.firm);
    painting.map = sweep_page(pool, &problem);
    ARRAY_RELEASE(pool, problem.firm);
    ARRAY_RELEASE(pool, problem.soft);
    plan_coats(&painting);
    workers_each(pool, painting.coats.count, outline_coat, &painting);
    for (size_t i = 0; i < painting.coats.count; i++)
        paint_coat(&painting, painting.coats.items + i);
    ARRAY_RELEASE(pool, painting.coats);
    area_map_release(pool, &painting.map);
    for (size_t i = 0; i < stage->bodies.count; i++)
        pool_release(pool, painting.lights[i]);
    keymap_release(&painting.known);
    ARRAY_RELEASE(pool, painting.stacks);
    for (size_t i = 0; i < painting.shapes.count; i++)
        ARRAY_PUSH(pool, painting.seams, painting.shapes.items[i]);
    return painting.seams;
}
