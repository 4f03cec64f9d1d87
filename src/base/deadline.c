#include "base/deadline.h"

bool deadline_passed(Pool *pool) {
    while (!pool->unwind && pool->parent)
        pool = pool->parent;
    Deadline *deadline = &pool->deadline;
    if (deadline->pulse)
        atomic_fetch_add_explicit(deadline->pulse, 1, memory_order_relaxed);
    if (deadline->clock && !deadline->passed)
        deadline->passed =
            deadline->spent + deadline->clock() - deadline->resumed > deadline->seconds;
    return deadline->passed;
}

void deadline_resume(Pool *pool) {
    pool->deadline.resumed = deadline_now(pool);
}

void deadline_pause(Pool *pool) {
    double now = deadline_now(pool);
    pool->deadline.spent += now - pool->deadline.resumed;
    pool->deadline.resumed = now;
}
