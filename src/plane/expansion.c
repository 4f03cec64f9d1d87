#include "plane/expansion.h"

#include <float.h>
#include <string.h>

enum {
    TERMS = 33,        /* in each variable, which is one more than the highest degree */
    HIGH_DEGREE = 16,  /* beyond it, factors are expanded rather than their product */
    MOST_NODES = 1500, /* up to its own, which bounds the memory */
    FEWEST_OPERATIONS = 8,
    LEAST_INNER_DEGREE =
        5,                /* within a function, where an expansion would lose the sign of squares */
    INNER_OPERATIONS = 4, /* the fewest for each degree there */
    MOST_EXPANSIONS = 16,
    CLEAR = 100, /* a bound is worth having if it is this many times as wide as its rounding */
};

/* In the variables u and v, which run from -1 to 1 across the window. */
struct Expansion {
    Tape *tape;
    int node, degree;
    double terms[TERMS][TERMS];
    double size; /* see size_within; in all of the window */
    Point centre, radius;
};

typedef struct {
    Tape *tape;
    Box window;
    Expansion **known; /* by node; NULL unless it is a polynomial */
    int *counted;      /* by node, the latest node for which it was counted */
    bool *searched;
    Expansions chosen;
    int room;
} Expander;

static Expansion *blank(const Expander *expander) {
    return POOL_NEW(expander->tape->pool, Expansion, 1);
}

/* Adds factor * a to the sum, times u^i v^k. */
static void add_multiple(Expansion *sum, const Expansion *a, double factor, int i, int k) {
    for (int m = 0; m <= a->degree && factor != 0; m++)
        for (int n = 0; m + n <= a->degree; n++)
            sum->terms[m + i][n + k] += factor * a->terms[m][n];
}

static Expansion *product_of(const Expander *expander, const Expansion *a, const Expansion *b) {
    if (a->degree + b->degree >= TERMS)
        return NULL;
    Expansion *product = blank(expander);
    product->degree = a->degree + b->degree;
    for (int i = 0; i <= b->degree; i++)
        for (int k = 0; i + k <= b->degree; k++)
            add_multiple(product, a, b->terms[i][k], i, k);
    return product;
}

static Expansion *power_of(const Expander *expander, const Expansion *base, double exponent) {
    if (!(exponent >= 2 && exponent < TERMS) || exponent != floor(exponent))
        return NULL;
    Expansion *power = product_of(expander, base, base);
    for (int i = 2; i < (int)exponent && power; i++) {
        Expansion *lower = power;
        power = product_of(expander, lower, base);
        pool_release(expander->tape->pool, lower);
    }
    return power;
}

static Expansion *leaf_of(const Expander *expander, const TapeNode *node) {
    Expansion *leaf = blank(expander);
    int axis = node->op == OP_Y;
    double low = point_get(expander->window.low, axis),
           high = point_get(expander->window.high, axis);
    leaf->degree = node->op != OP_NUMBER;
    leaf->terms[0][0] = leaf->degree ? low / 2 + high / 2 : node->number;
    leaf->terms[!axis][axis] = leaf->degree ? high / 2 - low / 2 : 0;
    return leaf;
}

/* From those of its operands. */
static Expansion *expand(const Expander *expander, const TapeNode *node) {
    if (node->op > OP_POWER)
        return NULL;
    if (node->op <= OP_NUMBER)
        return leaf_of(expander, node);
    const Expansion *a = expander->known[node->operands[0]],
                    *b = a && node->op != OP_POWER ? expander->known[node->operands[1]] : a;
    if (!b || (node->op == OP_DIV && b->degree))
        return NULL;
    if (node->op == OP_MUL || node->op == OP_POWER)
        return node->op == OP_MUL ? product_of(expander, a, b)
                                  : power_of(expander, a, node->number);
    Expansion *sum = blank(expander);
    double factor = node->op == OP_DIV ? 1 / b->terms[0][0] : 1;
    sum->degree = a->degree > b->degree ? a->degree : b->degree;
    add_multiple(sum, a, factor, 0, 0);
    add_multiple(sum, b, node->op == OP_ADD ? 1 : node->op == OP_SUB ? -1 : 0, 0, 0);
    return sum;
}

/* What the polynomial would come to if nothing cancelled, where u and v are at most so large. */
static double size_within(const Expansion *expansion, Point most) {
    double sizes[MOST_NODES];
    const TapeNode *nodes = expansion->tape->nodes.items;
    sizes[NODE_X] = fabs(expansion->centre.x) + most.x * expansion->radius.x;
    sizes[NODE_Y] = fabs(expansion->centre.y) + most.y * expansion->radius.y;
    for (int i = NODE_Y + 1; i <= expansion->node; i++) {
        const int *operands = nodes[i].operands;
        if (nodes[i].op <= OP_NUMBER || nodes[i].op > OP_POWER)
            sizes[i] = fabs(nodes[i].number);
        else if (nodes[i].op == OP_POWER)
            sizes[i] = pow(sizes[operands[0]], nodes[i].number);
        else if (nodes[i].op == OP_DIV)
            sizes[i] = sizes[operands[0]] * sizes[operands[1]] / pow(nodes[operands[1]].value, 2);
        else
            sizes[i] = nodes[i].op == OP_MUL ? sizes[operands[0]] * sizes[operands[1]]
                                             : sizes[operands[0]] + sizes[operands[1]];
    }
    return sizes[expansion->node];
}

static int count_operations(const Expander *expander, int index, int whole) {
    const TapeNode *node = expander->tape->nodes.items + index;
    if (node->op <= OP_NUMBER || expander->counted[index] == whole)
        return 0;
    expander->counted[index] = whole;
    return 1 + count_operations(expander, node->operands[0], whole) +
           (node->op == OP_POWER ? 0 : count_operations(expander, node->operands[1], whole));
}

/* Whether its highest terms are a product of polynomials that are worth expanding themselves. */
static bool has_factors(const Expander *expander, int index) {
    const TapeNode *node = expander->tape->nodes.items + index;
    if (node->op == OP_POWER || node->op <= OP_NUMBER)
        return node->op == OP_POWER &&
               expander->known[node->operands[0]]->degree >= LEAST_INNER_DEGREE;
    int first = expander->known[node->operands[0]]->degree,
        second = expander->known[node->operands[1]]->degree;
    return (node->op == OP_MUL && first >= LEAST_INNER_DEGREE && second >= LEAST_INNER_DEGREE) ||
           has_factors(expander, node->operands[second > first]);
}

/* `outermost` is true of the equation, and of what is compared. */
static bool pays(const Expander *expander, int index, bool outermost) {
    int least_degree = outermost ? 2 : LEAST_INNER_DEGREE;
    const Expansion *own = index < MOST_NODES ? expander->known[index] : NULL;
    if (!own || own->degree < least_degree)
        return false;
    if (own->degree > HIGH_DEGREE && has_factors(expander, index))
        return false;
    int operations = count_operations(expander, index, index);
    int fewest = outermost ? FEWEST_OPERATIONS : INNER_OPERATIONS * own->degree;
    return operations >= fewest && own->degree * own->degree <= 4 * operations;
}

static void choose(Expander *expander, int index, bool outermost) {
    const TapeNode *node = expander->tape->nodes.items + index;
    if (expander->searched[index] || !expander->room)
        return;
    expander->searched[index] = true;
    if (pays(expander, index, outermost)) {
        Expansion *own = expander->known[index];
        Box window = expander->window;
        own->tape = expander->tape;
        own->node = index;
        own->centre = point_add(point_scale(window.low, 0.5), point_scale(window.high, 0.5));
        own->radius = point_sub(point_scale(window.high, 0.5), point_scale(window.low, 0.5));
        own->size = size_within(own, (Point){1, 1});
        if (own->size > 1e-200 && own->size < 1e200) {
            expander->chosen.items[index] = own;
            expander->room--;
            return;
        }
    }
    for (int i = 0; i < MOST_OPERANDS && node->operands[i] != NO_NODE; i++)
        choose(expander, node->operands[i], op_is_if(node->op));
}

Expansions expansions_find(Tape *tape, int node, Box window) {
    Pool *pool = tape->pool;
    size_t count = node < MOST_NODES ? (size_t)node + 1 : MOST_NODES;
    Expander expander = {.tape = tape,
                         .window = window,
                         .known = POOL_NEW(pool, Expansion *, count),
                         .counted = POOL_NEW(pool, int, count),
                         .searched = POOL_NEW(pool, bool, (size_t)node + 1),
                         .chosen = {POOL_NEW(pool, const Expansion *, count), count, count},
                         .room = MOST_EXPANSIONS};
    for (size_t i = 0; i < count; i++)
        expander.known[i] = expand(&expander, tape->nodes.items + i);
    choose(&expander, node, true);
    for (size_t i = 0; i < count; i++)
        if (!expander.chosen.items[i])
            pool_release(pool, expander.known[i]);
    pool_release(pool, expander.known);
    pool_release(pool, expander.counted);
    pool_release(pool, expander.searched);
    if (expander.room == MOST_EXPANSIONS)
        ARRAY_RELEASE(pool, expander.chosen);
    return expander.chosen;
}

/* Moves the origin of the first variable, by Horner's scheme. */
static void shift(double terms[TERMS][TERMS], int degree, double by) {
    for (int round = 0; round < degree; round++)
        for (int i = degree - 1; i >= round; i--)
            for (int k = 0; i + k < degree; k++)
                terms[i][k] += by * terms[i + 1][k];
}

static void transpose(double terms[TERMS][TERMS], int degree) {
    for (int i = 0; 2 * i < degree; i++)
        for (int k = i + 1; i + k <= degree; k++) {
            double kept = terms[i][k];
            terms[i][k] = terms[k][i];
            terms[k][i] = kept;
        }
}

/* The most that the derivatives of orders 0 to 2 of each power reach within a radius. */
static void find_factors(double radius, int degree, double factors[TERMS][3]) {
    factors[0][0] = 1;
    for (int i = 1; i <= degree; i++) {
        factors[i][0] = radius * factors[i - 1][0];
        factors[i][1] = i * factors[i - 1][0];
        factors[i][2] = i * factors[i - 1][1];
    }
}

bool expansion_bound(const Expansion *expansion, Box box, Expanded *result) {
    static const int orders[][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};
    Interval *parts[] = {&result->value, result->slopes,    result->slopes + 1,
                         result->bends,  result->bends + 1, result->bends + 2};
    int degree = expansion->degree;
    Point middle = point_mix(box.low, box.high, 0.5), scale = expansion->radius;
    double terms[TERMS][TERMS], by_u[TERMS][3] = {{0}}, by_v[TERMS][3] = {{0}};
    memcpy(terms, expansion->terms, (size_t)(degree + 1) * sizeof *terms);
    shift(terms, degree, (middle.x - expansion->centre.x) / scale.x);
    transpose(terms, degree); /* so the first index is the power of v from here on */
    shift(terms, degree, (middle.y - expansion->centre.y) / scale.y);
    find_factors((box.high.x - box.low.x) / 2 / scale.x, degree, by_u);
    find_factors((box.high.y - box.low.y) / 2 / scale.y, degree, by_v);
    /* For each power of v and each order m in u, what the higher powers of u than m can add. */
    double beyond[TERMS][3] = {{0}};
    for (int k = 0; k <= degree; k++)
        for (int i = 1; i + k <= degree; i++)
            for (int m = 0; m < 3; m++)
                beyond[k][m] += i > m ? fabs(terms[k][i]) * by_u[i][m] : 0;
    expansion->tape->work += (size_t)(degree * degree) * 2;
    result->middle = terms[0][0];
    double rounding = 8 * (degree + 2) * DBL_EPSILON, size = expansion->size;
    /* Where rounding may matter, it is less near the centre. The margin is for the derivatives. */
    if (!(beyond[0][0] > CLEAR * CLEAR * rounding * size)) {
        Point low = point_sub(expansion->centre, box.low),
              high = point_sub(box.high, expansion->centre);
        Point most = {greater(low.x, high.x) / scale.x + 1.0 / degree,
                      greater(low.y, high.y) / scale.y + 1.0 / degree};
        size = lesser(size_within(expansion, most), size);
    }
    result->noise = rounding * size;
    for (size_t part = 0; part < COUNT_OF(orders); part++) {
        int m = orders[part][0], n = orders[part][1];
        double own = terms[n][m] * by_u[m][m] * by_v[n][n], reach = beyond[n][m] * by_v[n][n],
               noise = result->noise, unit = 1;
        for (int k = n + 1; k + m <= degree; k++)
            reach += (beyond[k][m] + fabs(terms[k][m]) * by_u[m][m]) * by_v[k][n];
        if (!part && !(reach > CLEAR * noise))
            return false;
        for (int i = 0; i < m + n; i++) {
            noise *= degree;
            unit /= i < m ? scale.x : scale.y;
        }
        *parts[part] = interval_scale((Interval){own - reach - noise, own + reach + noise}, unit);
    }
    return true;
}
