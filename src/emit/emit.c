#include "emit/emit.h"

#include <string.h>

#include "base/embedded.h"
#include "base/path.h"
#include "base/text.h"
#include "emit/json.h"
#include "emit/powers.h"
#include "emit/writers.h"
#include "label/latex.h"
#include "typeset/mpost.h"
#include "typeset/reader.h"
#include "typeset/stamp.h"

static const char HEADER[] = " Written by odfmp";

const char *output_name(OutputFormat format) {
    static const char *const names[] = {"mp", "tex", "tikz", "poly", "svg", "pdf", "png", "json"};
    return names[format];
}

OutputFormat output_named(const char *name) {
    OutputFormat format = 0;
    while (format < OUTPUT_COUNT && !text_alike(name, output_name(format)))
        format++;
    return format;
}

bool output_is_picture(OutputFormat format) {
    return format >= OUTPUT_SVG && format <= OUTPUT_PNG;
}

bool output_has_header(OutputFormat format) {
    return format <= OUTPUT_POLY;
}

bool output_is_ours(const char *contents) {
    contents += text_starts(contents, "\xEF\xBB\xBF") ? 3 : 0;
    return char_in(*contents, "%#") && text_starts(contents + 1, HEADER);
}

/* NAME.mp and the like: in the folder of --templates, or else built in. */
static bool find_named(Emitter *emitter, Snippet name, bool *found) {
    Pool *pool = emitter->inputs->diag->pool;
    for (int i = 0; i < TEMPLATE_COUNT; i++) {
        const char *file = text_format(pool, "%s.%s", name.text, output_name((OutputFormat)i));
        const char *path =
            emitter->template_folder ? path_join(pool, emitter->template_folder, file) : NULL;
        const Source *source =
            embedded_find(path_join(pool, i == OUTPUT_MP ? "mp-templates" : "tex", file));
        if (path && emitter->inputs->files->exists(path)) {
            source = inputs_read(emitter->inputs, path, MEGABYTE, name.place);
            if (!source)
                return false;
        }
        emitter->templates[i] = source ? source : emitter->templates[i];
        *found = *found || source;
    }
    return true;
}

/* A file serves the format that its ending names. */
static bool choose_template(Emitter *emitter, Snippet choice) {
    Diag *diag = emitter->inputs->diag;
    for (int i = 0; i < TEMPLATE_COUNT; i++)
        if (text_ends(choice.text, text_format(diag->pool, ".%s", output_name((OutputFormat)i)))) {
            emitter->templates[i] = inputs_read_named(emitter->inputs, choice, MEGABYTE);
            return emitter->templates[i];
        }
    bool found = false;
    if (!find_named(emitter, choice, &found) || found)
        return found && !diag->errors;
    diag_error(diag, choice.place, "there is no template \"%s\"", choice.text);
    return diag_hint(
        diag,
        "the built-in ones are default, bare and styled; a file must end in .mp, .tex or .tikz");
}

bool emitter_find_templates(Emitter *emitter) {
    bool found = false;
    if (!find_named(emitter, (Snippet){"default", {0}}, &found))
        return false;
    for (size_t i = 0; i < emitter->choices.count; i++)
        if (!choose_template(emitter, emitter->choices.items[i]))
            return false;
    return true;
}

bool emitter_can_draw(const Emitter *emitter) {
    return emitter->templates[OUTPUT_MP] == embedded_find("mp-templates/default.mp");
}

bool emitter_runs_mpost(const Emitter *emitter, OutputFormat format) {
    return output_is_picture(format) && !emitter->lettering;
}

bool emitter_prepare(Emitter *emitter) {
    Inputs *inputs = emitter->inputs;
    Pool *pool = inputs->diag->pool;
    const char *name = path_without_ending(pool, emitter->spec_name);
    emitter->drawn = (Buffer){.pool = pool};
    emitter->variables =
        variables_make(inputs->diag, emitter->figure, name, inputs->names, &emitter->labels);
    return emitter->variables;
}

static void put_header(const Emitter *emitter, char comment, Buffer *out) {
    buffer_printf(out, "%c%s from %s. Delete this line to keep your own changes.\n", comment,
                  HEADER, latex_comment(out->pool, emitter->spec_name));
}

/* A template that never mentions a variable cannot draw what it holds. */
static void mind_variables(const Emitter *emitter, const Source *source) {
    const Figure *figure = emitter->figure;
    Diag *diag = emitter->inputs->diag;
    Place place = {.source = source};
    if (source == embedded_find(source->name)) /* it is compiled, and knows them all */
        return;
    if (figure->columns && !strstr(source->text, "panels"))
        diag_warning(diag, place, "this template knows no panels, so it draws only the first");
    else if (figure->panels.items->axes[AXIS_Y2].label.text &&
             strstr(source->text, "yaxis.label") && !strstr(source->text, "y2axis"))
        diag_warning(diag, place, "this template knows no y2axis, so it leaves out that label");
    else
        return;
    diag_hint(diag, "the built-in templates show how to draw it");
}

static bool expand(Emitter *emitter, OutputFormat format, Buffer *out) {
    mind_variables(emitter, emitter->templates[format]);
    put_header(emitter, '%', out);
    if (!emitter->script)
        emitter->script = script_open_templates(emitter->inputs->diag, emitter->variables);
    return script_expand(emitter->script, emitter->templates[format], out);
}

static bool run_mpost(Emitter *emitter, const char *format, Buffer *out) {
    Buffer source = {.pool = out->pool};
    if (!expand(emitter, OUTPUT_MP, &source))
        return false;
    MpostRun run = {source.bytes,
                    format,
                    emitter->inputs->folder,
                    emitter->labels,
                    emitter->figure->panels.items->preamble.place,
                    emitter->inputs->diag->pool->deadline.seconds,
                    emitter->cancelled,
                    emitter->list_files,
                    false};
    MpostResult result;
    if (!mpost_run(emitter->inputs->diag, &run, &result))
        return false;
    emitter->files = stamp_own_files(out->pool, &result);
    if (texlog_postscript_pages(&result.dvi).count)
        texlog_warn_postscript(emitter->inputs->diag, (Place){0});
    if (texlog_has_dangling(result.tex_log))
        texlog_warn_dangling(emitter->inputs->diag, (Place){0});
    buffer_add(out, result.picture.bytes, result.picture.length);
    return true;
}

/* What a screen reader says: the title without TeX's marks, or else the spec's name. */
static const char *plain_title(const Emitter *emitter) {
    Pool *pool = emitter->inputs->diag->pool;
    const Figure *figure = emitter->figure;
    Label title = figure->columns ? figure->title : figure->panels.items[0].title;
    if (!title.text || title.verbatim)
        return title.text ? title.text : path_without_ending(pool, emitter->spec_name);
    Buffer plain = {.pool = pool};
    for (const char *at = title.text; *at; at++) {
        size_t name = *at == '\\' ? strspn(at + 1, "abcdefghijklmnopqrstuvwxyz") : 0;
        if (name &&
            (text_starts(at, "\\text") || text_starts(at, "\\math") || text_starts(at, "\\emph")))
            at += name;
        else if (*at == '\\' && at[1] && !char_is_letter(at[1]))
            buffer_char(&plain, char_in(*++at, "\\,;") ? ' ' : *at);
        else if (!char_in(*at, "${}\\"))
            buffer_char(&plain, *at);
    }
    return text_trim(pool, buffer_text(&plain), plain.length);
}

static bool draw(Emitter *emitter) {
    Diag *diag = emitter->inputs->diag;
    if (emitter->lettering) {
        emitter->picture = direct_picture(
            diag, &emitter->page, emitter->figure->panels.items->font_size, emitter->lettering);
        return true;
    }
    if (!run_mpost(emitter, "svg", &emitter->drawn))
        return false;
    if (!picture_read(diag->pool, buffer_text(&emitter->drawn), &emitter->picture))
        emitter->picture = (Picture){0};
    return true;
}

/* For what odfmp cannot read back. */
static bool pass_on(Emitter *emitter, OutputFormat format, Buffer *out) {
    Diag *diag = emitter->inputs->diag;
    const char *why =
        "the template draws nothing, or more than paths, round pens and text outlines";
    if (format == OUTPUT_PNG && strstr(buffer_text(&emitter->drawn), "opacity='"))
        diag_warning(diag, (Place){0}, "the PNG is mpost's own, without opacity: %s", why);
    if (format == OUTPUT_PNG)
        return run_mpost(emitter, "png", out);
    if (format == OUTPUT_PDF)
        return diag_error(diag, (Place){0}, "cannot write a PDF: %s", why);
    diag_warning(diag, (Place){0}, "the SVG is mpost's own, not compacted: %s", why);
    /* With the semicolon that mpost puts there, viewers ignore a clip. */
    buffer_put(out, text_replace(diag->pool, buffer_text(&emitter->drawn), ");\">", ")\">"));
    return true;
}

static bool write_picture(Emitter *emitter, OutputFormat format, Buffer *out) {
    Diag *diag = emitter->inputs->diag;
    const Picture *picture = &emitter->picture;
    if (point_is_zero(picture->size) && !emitter->drawn.length && !draw(emitter))
        return false;
    if (point_is_zero(picture->size))
        return pass_on(emitter, format, out);
    if (format == OUTPUT_PNG)
        return picture_write_png(diag, picture, out);
    if (format == OUTPUT_SVG)
        picture_write_svg(diag->pool, picture, plain_title(emitter),
                          emitter->figure->panels.items->decimals, out);
    else
        picture_write_pdf(diag->pool, picture, emitter->figure->panels.items->decimals, out);
    return true;
}

bool emitter_write(Emitter *emitter, OutputFormat format, Buffer *out) {
    if (format <= OUTPUT_TIKZ)
        return expand(emitter, format, out);
    if (output_is_picture(format))
        return write_picture(emitter, format, out);
    if (format == OUTPUT_POLY) {
        put_header(emitter, '#', out);
        powers_write(emitter->inputs->diag, emitter->figure, out);
    } else {
        json_write(emitter->inputs->diag, emitter->figure, out);
    }
    return true;
}
