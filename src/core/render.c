#include "core/render.h"

#include "base/path.h"
#include "base/text.h"
#include "core/more_errors.h"
#include "core/origin.h"
#include "figure/figure.h"
#include "spec/drawing.h"
#include "spec/read.h"

/* True sizes can lead layout to try other labels. That seldom happens even once. */
enum { MOST_ROUNDS = 16 };

static RenderState done_if(bool succeeded) {
    return succeeded ? RENDER_DONE : RENDER_FAILED;
}

static RenderState read_spec(Render *render) {
    Diag *diag = render->inputs.diag;
    const char *path = render->options.path, *ending = path ? path_ending(path) : "";
    OutputFormat format = output_named(ending + (*ending == '.'));
    if (format != OUTPUT_COUNT && format != OUTPUT_POLY && format != OUTPUT_JSON)
        return done_if(diag_error(
            diag, (Place){0}, "this is a kind of file that odfmp writes; give it the .yaml spec"));
    const Source *source = inputs_read(&render->inputs, path, LARGEST_SPEC, (Place){0});
    if (source && text_alike(ending, ".bezier"))
        return done_if(spec_read_drawing(diag, source, &render->spec));
    render->yaml = source;
    return done_if(source && spec_read(&render->inputs, source, &render->spec));
}

static RenderState draw(Render *render) {
    bool drawn =
        figure_draw(&render->inputs, &render->spec, &render->options.plot, &render->sketches);
    render->inputs.diag->working_on = (Place){0};
    return done_if(drawn);
}

static RenderState find_templates(Render *render) {
    Emitter *emitter = &render->emitter;
    emitter->choices = render->spec.templates;
    if (!emitter_find_templates(emitter))
        return RENDER_FAILED;
    for (OutputFormat format = 0; format < OUTPUT_COUNT && !emitter->lettering; format++)
        if (render->options.formats[format] && OUTPUT_KINDS[format].picture &&
            emitter_can_draw(emitter))
            emitter->lettering = lettering_open(render->inputs.diag, render->spec.preamble);
    return RENDER_DONE;
}

/* With true sizes; false if some are still unknown. What such a trial says is dropped. */
static bool try_layout(Render *render) {
    Diag *diag = render->inputs.diag;
    Emitter *emitter = &render->emitter;
    Ruler ruler = lettering_ruler(emitter->lettering);
    DiagMark before = diag_mark(diag);
    render->figure = figure_lay_out(diag, &render->sketches, ruler);
    emitter->page = page_compose(diag->pool, &render->figure, ruler);
    if (!lettering_is_complete(emitter->lettering))
        diag_rewind(diag, before);
    return lettering_is_complete(emitter->lettering);
}

/* Labels that cannot be set one by one are left to mpost, and laid out by their estimated sizes. */
static RenderState lay_out(Render *render) {
    Emitter *emitter = &render->emitter;
    while (emitter->lettering) {
        if (lettering_is_complete(emitter->lettering) && try_layout(render))
            return RENDER_DONE;
        LabelsOutcome outcome = lettering_set(emitter->lettering, emitter->typesetter);
        if (outcome == LABELS_LATER || outcome == LABELS_FAILED)
            return outcome == LABELS_LATER ? RENDER_WAITS : RENDER_FAILED;
        if (outcome == LABELS_DEPENDENT || ++render->rounds == MOST_ROUNDS)
            emitter->lettering = NULL;
    }
    render->figure = figure_lay_out(render->inputs.diag, &render->sketches, (Ruler){0});
    return RENDER_DONE;
}

static RenderState prepare_templates(Render *render) {
    origin_make_names_relative(&render->inputs);
    bool sound = emitter_prepare(&render->emitter);
    render->yaml = sound ? NULL : render->yaml;
    return done_if(sound);
}

static RenderState write_outputs(Render *render) {
    for (OutputFormat format = 0; format < OUTPUT_COUNT; format++) {
        Buffer *out = render->outputs + format;
        if (!render->options.formats[format])
            continue;
        if (!emitter_write(&render->emitter, format, out))
            return RENDER_FAILED;
        if (format == OUTPUT_TEX)
            origin_add(&render->inputs, render->figure.panels.items->font_size, out);
    }
    return RENDER_DONE;
}

Render *render_open(Diag *diag, const Files *files, const Typesetter *typesetter,
                    const RenderOptions *options) {
    Render *render = POOL_NEW(diag->pool, Render, 1);
    render->options = *options;
    render->inputs = (Inputs){.diag = diag,
                              .files = files,
                              .folder = options->folder,
                              .summed = options->formats[OUTPUT_TEX]};
    render->emitter = (Emitter){.inputs = &render->inputs,
                                .typesetter = typesetter,
                                .figure = &render->figure,
                                .spec_name = path_name(diag->subject),
                                .author = options->plot.override_count ? "odfmp -D" : "odfmp",
                                .template_folder = options->template_folder};
    for (OutputFormat format = 0; format < OUTPUT_COUNT; format++)
        render->outputs[format].pool = diag->pool;
    return render;
}

typedef struct {
    Render *render;
    RenderState state;
} Advance;

static void run_stages(void *context) {
    static RenderState (*const stages[])(Render *) = {
        read_spec, draw, find_templates, lay_out, prepare_templates, write_outputs};
    Advance *advance = context;
    Render *render = advance->render;
    while (render->stage < COUNT_OF(stages) && advance->state == RENDER_DONE) {
        advance->state = stages[render->stage](render);
        if (render->inputs.diag->errors) /* under --strict, one that its stage took for a warning */
            advance->state = RENDER_FAILED;
        render->stage += advance->state == RENDER_DONE;
    }
}

RenderState render_advance(Render *render) {
    Diag *diag = render->inputs.diag;
    Advance advance = {render, RENDER_DONE};
    if (!pool_run(diag->pool, run_stages, &advance)) {
        if (!diag->pool->deadline.passed)
            pool_fail(diag->pool);
        if (!diag->errors) {
            diag_error(diag, diag->working_on, "this takes longer than the limit of %g s",
                       diag->pool->deadline.seconds);
            diag_hint(diag, "ask for less, or allow more with --time-limit");
        }
        return RENDER_FAILED;
    }
    if (advance.state == RENDER_FAILED && render->yaml)
        more_errors_find(&render->inputs, render->yaml, &render->options.plot);
    return advance.state;
}
