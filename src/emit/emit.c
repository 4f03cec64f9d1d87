#include "emit/emit.h"

#include <string.h>

#include "base/embedded.h"
#include "base/path.h"
#include "base/text.h"
#include "emit/json.h"
#include "emit/powers.h"
#include "label/latex.h"
#include "label/tokens.h"
#include "layout/page.h"
#include "picture/reader.h"
#include "picture/writers.h"

/* A template for TeX may end with this, so that odfmp.sty can tell a fragment that is cut short. */
#define LAST_LINE "%%EOF"

/* NAME.mp and the like: in the folder of --templates, or else built in. */
static bool find_named(Emitter *emitter, Snippet name, bool *found) {
    Pool *pool = emitter->inputs->diag->pool;
    for (int i = 0; i < TEMPLATE_COUNT; i++) {
        const char *file = text_format(pool, "%s.%s", name.text, OUTPUT_KINDS[i].name);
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
        if (text_ends(choice.text, text_format(diag->pool, ".%s", OUTPUT_KINDS[i].name))) {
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

bool emitter_prepare(Emitter *emitter) {
    Inputs *inputs = emitter->inputs;
    Pool *pool = inputs->diag->pool;
    const char *name = path_without_ending(pool, emitter->spec_name);
    emitter->drawn = (Buffer){.pool = pool};
    emitter->variables =
        variables_make(inputs->diag, emitter->figure, name, inputs->names, &emitter->labels);
    return emitter->variables;
}

static void put_header(const Emitter *emitter, char comment, const char *more, Buffer *out) {
    buffer_printf(out, "%c Written by %s from %s%s. Delete this line to keep your own changes.\n",
                  comment, emitter->author, latex_comment(out->pool, emitter->spec_name), more);
}

/* A long legend or label can make a figure larger than its plot areas may be. */
static bool fits_tex(const Emitter *emitter) {
    static const double LONGEST = 560; /* cm; TeX's lengths end at 575 */
    Diag *diag = emitter->inputs->diag;
    const Figure *figure = emitter->figure;
    Box box = page_measure(diag->pool, &figure->rules, WHOLE_FIGURE, (Ruler){0},
                           figure->panels.items->font_size);
    Point size = point_scale(point_sub(box.high, box.low), 1 / BP_PER_CM);
    if (greater(size.x, size.y) <= LONGEST)
        return true;
    diag_error(diag, (Place){0},
               "with its labels the figure would take about %.0fcm by %.0fcm, beyond TeX's limit "
               "of %.0fcm",
               size.x, size.y, LONGEST);
    return diag_hint(diag, "shorten the longest label, or give the legend more columns");
}

static bool expand(Emitter *emitter, OutputFormat format, Buffer *out) {
    if (format == OUTPUT_TEX && !fits_tex(emitter))
        return false;
    Buffer body = {.pool = out->pool};
    if (!emitter->script)
        emitter->script = script_open_templates(emitter->inputs->diag, emitter->variables);
    if (!script_expand(emitter->script, emitter->templates[format], &body))
        return false;
    bool closed = text_ends(buffer_text(&body), "\n" LAST_LINE "\n");
    put_header(emitter, '%', closed ? ", up to " LAST_LINE : "", out);
    buffer_add(out, buffer_text(&body), body.length);
    pool_release(body.pool, body.bytes);
    return true;
}

static bool run_mpost(Emitter *emitter, const char *format, Buffer *out) {
    Buffer source = {.pool = out->pool};
    Manuscript manuscript = {emitter->figure->panels.items->preamble, emitter->labels};
    return expand(emitter, OUTPUT_MP, &source) &&
           emitter->typesetter->draw(emitter->typesetter->context, emitter->inputs->diag,
                                     manuscript, source.bytes, format, out);
}

/* What a screen reader says: the title without TeX's marks, or else the spec's name. */
static const char *plain_title(const Emitter *emitter) {
    Pool *pool = emitter->inputs->diag->pool;
    const Figure *figure = emitter->figure;
    Label title = figure->columns ? figure->title : figure->panels.items[0].title;
    if (!title.text || title.verbatim)
        return title.text ? title.text : path_without_ending(pool, emitter->spec_name);
    Buffer plain = {.pool = pool};
    LabelTokens tokens = {.at = title.text};
    for (LabelToken token; (token = label_token_next(&tokens)).kind != LABEL_END;) {
        bool style = text_starts(token.start, "\\math") ||
                     command_find(token.start + 1, token.length - 1).arguments;
        if (token.kind == LABEL_BREAK ||
            (token.kind == LABEL_SYMBOL && char_in(token.start[1], ",;")))
            buffer_char(&plain, ' ');
        else if (token.kind == LABEL_CHARACTER || (token.kind == LABEL_SYMBOL && token.code))
            utf8_put(&plain, token.code);
        else if (token.kind == LABEL_COMMAND && !style)
            buffer_add(&plain, token.start + 1, token.length - 1);
    }
    return text_trim(pool, buffer_text(&plain), plain.length);
}

/* Draws the picture once for all formats. Its size stays 0 if odfmp cannot read mpost's back. */
static bool have_picture(Emitter *emitter) {
    Diag *diag = emitter->inputs->diag;
    if (!point_is_zero(emitter->picture.size) || emitter->drawn.length)
        return true;
    if (emitter->lettering) {
        emitter->picture =
            direct_picture(diag->pool, &emitter->page, emitter->figure->panels.items->font_size,
                           emitter->lettering);
        if (emitter->figure->theme == THEME_DARK)
            picture_darken(diag->pool, &emitter->picture);
        return true;
    }
    if (!run_mpost(emitter, "svg", &emitter->drawn))
        return false;
    if (!picture_read(diag->pool, buffer_text(&emitter->drawn), &emitter->picture))
        emitter->picture = (Picture){0};
    return true;
}

static const char UNREADABLE[] =
    "the template draws nothing, or more than paths, round pens and text outlines";

static Imprint imprint_of(const Emitter *emitter) {
    return (Imprint){emitter->author, plain_title(emitter), emitter->figure->panels.items->decimals,
                     emitter->figure->alt, emitter->figure->theme == THEME_AUTO};
}

static bool write_svg(Emitter *emitter, Buffer *out) {
    Diag *diag = emitter->inputs->diag;
    if (!point_is_zero(emitter->picture.size)) {
        picture_write_svg(&emitter->picture, imprint_of(emitter), out);
        return true;
    }
    diag_warning(diag, (Place){0}, "the SVG is mpost's own, not compacted: %s", UNREADABLE);
    const char *svg = strstr(buffer_text(&emitter->drawn), "<svg");
    buffer_printf(out, "<?xml version=\"1.0\"?>\n<!--%s-->\n", emitter->author);
    /* With the semicolon that mpost puts there, viewers ignore a clip. */
    buffer_put(out, text_replace(diag->pool, svg ? svg : "", ");\">", ")\">"));
    return true;
}

static bool write_pdf(Emitter *emitter, Buffer *out) {
    if (point_is_zero(emitter->picture.size))
        return diag_error(emitter->inputs->diag, (Place){0}, "cannot write a PDF: %s", UNREADABLE);
    picture_write_pdf(&emitter->picture, imprint_of(emitter), out);
    return true;
}

static bool write_png(Emitter *emitter, Buffer *out) {
    Diag *diag = emitter->inputs->diag;
    if (!point_is_zero(emitter->picture.size))
        return picture_write_png(diag, &emitter->picture, imprint_of(emitter), out);
    if (strstr(buffer_text(&emitter->drawn), "opacity='"))
        diag_warning(diag, (Place){0}, "the PNG is mpost's own, without opacity: %s", UNREADABLE);
    Buffer own = {.pool = diag->pool};
    return run_mpost(emitter, "png", &own) &&
           picture_rewrite_png(diag, &own, imprint_of(emitter), out);
}

bool emitter_write(Emitter *emitter, OutputFormat format, Buffer *out) {
    if (OUTPUT_KINDS[format].picture && !have_picture(emitter))
        return false;
    switch (format) {
    case OUTPUT_JSON:
        json_write(emitter->inputs->diag, emitter->figure, out);
        return true;
    case OUTPUT_POLY:
        put_header(emitter, '#', "", out);
        powers_write(emitter->inputs->diag, emitter->figure, out);
        return true;
    case OUTPUT_SVG:
        return write_svg(emitter, out);
    case OUTPUT_PDF:
        return write_pdf(emitter, out);
    case OUTPUT_PNG:
        return write_png(emitter, out);
    default:
        return expand(emitter, format, out);
    }
}
