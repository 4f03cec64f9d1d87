#include "cli/options.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "math/point.h"
#include "os/file.h"
#include "os/folder.h"
#include "os/thread.h"
#include "spec/fields.h"
#include "spec/keys.h"

static const char HELP[] =
    "usage: odfmp [options] SPEC...\n"
    "Plots the functions of a YAML spec as the fewest Bezier curves that stay true.\n"
    "SPEC is a .yaml or .yml file, a .bezier drawing, or - for standard input.\n"
    "\n"
    "  -f, --format LIST    mp, tex, tikz, json, poly, svg, pdf, png (default mp,tex)\n"
    "  -o, --output PATH    a file, a folder, or - for standard output\n"
    "  -D NAME=EXPR         override a constant of define\n"
    "      --width LENGTH   resize the plot area in proportion; with panels, the whole\n"
    "      --font-size LENGTH  override font_size\n"
    "      --base DIR       find the files that a spec names there, not beside it\n"
    "      --templates DIR  look there for templates first\n"
    "      --stats          report segments, error and time for each curve\n"
    "      --check          do everything but write\n"
    "      --strict         let warnings fail the run\n"
    "      --force          overwrite a file that odfmp did not write\n"
    "      --depfile[=FILE] also write what was read, for make (default NAME.d)\n"
    "      --no-cache       set every label afresh, and keep none\n"
    "      --watch          build again whenever an input is saved\n"
    "  -j, --jobs N         cores to use (default: all)\n"
    "      --time-limit S   seconds for all of a spec's work (default 20)\n"
    "  -q, --quiet          print errors only\n"
    "      --schema         print a JSON Schema of specs, for editors\n"
    "  -h, --help           print this help\n"
    "      --version        print the version\n"
    "\n"
    "  echo 'curves: [sin(x)/x]' >plot.yaml && odfmp plot.yaml && mpost plot.mp\n"
    "\n"
    "Exit status: 0 done, 1 a spec failed, 2 wrong usage. See also: man odfmp\n";

enum {
    WIDTH = 256,
    FONT_SIZE,
    BASE,
    TEMPLATES,
    STATS,
    CHECK,
    STRICT,
    FORCE,
    DEPFILE,
    WATCH,
    NO_CACHE,
    TIME_LIMIT,
    SCHEMA,
    VERSION
};

static const struct option LONG_OPTIONS[] = {{"format", required_argument, NULL, 'f'},
                                             {"output", required_argument, NULL, 'o'},
                                             {"jobs", required_argument, NULL, 'j'},
                                             {"quiet", no_argument, NULL, 'q'},
                                             {"help", no_argument, NULL, 'h'},
                                             {"width", required_argument, NULL, WIDTH},
                                             {"font-size", required_argument, NULL, FONT_SIZE},
                                             {"base", required_argument, NULL, BASE},
                                             {"templates", required_argument, NULL, TEMPLATES},
                                             {"stats", no_argument, NULL, STATS},
                                             {"check", no_argument, NULL, CHECK},
                                             {"strict", no_argument, NULL, STRICT},
                                             {"force", no_argument, NULL, FORCE},
                                             {"depfile", optional_argument, NULL, DEPFILE},
                                             {"watch", no_argument, NULL, WATCH},
                                             {"no-cache", no_argument, NULL, NO_CACHE},
                                             {"time-limit", required_argument, NULL, TIME_LIMIT},
                                             {"schema", no_argument, NULL, SCHEMA},
                                             {"version", no_argument, NULL, VERSION},
                                             {0}};

PRINTF_LIKE(1, 2)
static bool misuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("odfmp: error: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputs("\nTry 'odfmp --help'.\n", stderr);
    va_end(arguments);
    return false;
}

static bool add_formats(Pool *pool, Options *options, const char *list) {
    for (bool more = true; more; list += strcspn(list, ",") + 1) {
        const char *name = text_trim(pool, list, strcspn(list, ","));
        OutputFormat format = output_named(name);
        if (format == OUTPUT_COUNT)
            return misuse(
                "unknown format \"%s\"; there are mp, tex, tikz, json, poly, svg, pdf and png",
                name);
        options->formats[format] = options->by_name = true;
        more = strchr(list, ',');
    }
    return true;
}

static bool add_override(Pool *pool, Options *options, const char *text) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1])
        return misuse("-D takes NAME=EXPR, such as -D k=2*pi");
    Source *source = POOL_NEW(pool, Source, 1);
    *source = (Source){"-D", text, strlen(text)};
    Snippet name = {text_trim(pool, text, (size_t)(equals - text)), {source, 1, 1}};
    ARRAY_PUSH(pool, options->overrides,
               (Definition){name, {equals + 1, place_at(source, equals + 1)}});
    return true;
}

static bool read_positive(const char *text, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && !*end && *value > 0 && *value <= 1e6;
}

/* In bp, or 0 if it is no length. */
static double read_length(Pool *pool, const char *text, double bare_unit) {
    Length length = length_parse(pool, (Snippet){text, {0}}, bare_unit);
    double number = 0;
    return read_positive(length.amount.text, &number) ? number * length.unit : 0;
}

static bool take_option(Pool *pool, Options *options, int option, const char *value) {
    bool *const flags[] = {&options->stats,   &options->check, &options->strict,  &options->force,
                           &options->depfile, &options->watch, &options->no_cache};
    double number = 0;
    if ((option == 'o' || option == BASE || option == TEMPLATES) && path_has_stray_quote(value))
        return misuse("Windows reads \\\" as a quote within the path; end a quoted folder with /");
    switch (option) {
    case 'f':
        return add_formats(pool, options, value);
    case 'D':
        return add_override(pool, options, value);
    case 'o':
        options->output = path_slashed(pool, value);
        return *value || misuse("-o needs a path");
    case 'q':
        options->quiet = true;
        return true;
    case 'j':
        options->jobs = read_positive(value, &number) && number == floor(number)
                            ? (size_t)lesser(number, 256)
                            : 0;
        return options->jobs || misuse("-j takes a whole number from 1");
    case TIME_LIMIT:
        return read_positive(value, &options->time_limit) ||
               misuse("--time-limit takes seconds above 0");
    case WIDTH:
        options->width = read_length(pool, value, BP_PER_CM);
        return options->width > 0 || misuse("--width takes a length, such as 8cm");
    case FONT_SIZE:
        options->font_size = read_length(pool, value, BP_PER_PT);
        return (options->font_size >= 2 * BP_PER_PT && options->font_size <= 100 * BP_PER_PT) ||
               misuse("--font-size takes a length from 2pt to 100pt");
    case BASE:
        options->base =
            strcmp(value, ".") == 0 ? "" : text_format(pool, "%s/", path_slashed(pool, value));
        return file_is_folder(value) || misuse("--base: %s is not a folder", value);
    case TEMPLATES:
        options->templates = path_slashed(pool, value);
        return file_is_folder(value) || misuse("--templates: %s is not a folder", value);
    default:
        options->depfile_path =
            option == DEPFILE ? path_slashed(pool, value) : options->depfile_path;
        *flags[option - STATS] = true;
        return true;
    }
}

static size_t count_formats(const Options *options) {
    size_t count = 0;
    for (int i = 0; i < OUTPUT_COUNT; i++)
        count += options->formats[i];
    return count;
}

static bool settle_target(Options *options) {
    const char *output = options->output;
    bool piped = strings_have(options->specs, "-");
    if (piped && options->watch)
        return misuse("standard input cannot be watched");
    const char *ending = output ? path_ending(output) : "";
    OutputFormat implied = output_named(ending + (*ending == '.'));
    if (output ? strcmp(output, "-") == 0 : piped)
        options->target = TARGET_STDOUT;
    else if (output && !file_is_folder(output) && (*ending || file_exists(output)))
        options->target = TARGET_FILE;
    else
        options->target = output ? TARGET_FOLDER : TARGET_BESIDE;
    if (options->target == TARGET_FILE && implied == OUTPUT_COUNT && !options->by_name)
        return misuse("the ending of %s names no format; add -f, or end a folder with /", output);
    if (options->target == TARGET_FILE && implied < OUTPUT_COUNT && options->by_name &&
        !options->formats[implied] && !(implied == OUTPUT_TEX && options->formats[OUTPUT_TIKZ]))
        return misuse("-f disagrees with the ending of %s", output);
    bool single = options->target >= TARGET_FILE;
    if (!options->by_name) {
        options->formats[options->target == TARGET_FILE ? implied : OUTPUT_MP] = true;
        options->formats[OUTPUT_TEX] = options->formats[OUTPUT_TEX] || !single;
        options->by_name = single;
    }
    if (single && (options->specs.count > 1 || count_formats(options) > 1))
        return misuse("%s takes one spec in one format; for more, give -o a folder",
                      options->target == TARGET_FILE ? "a file" : "standard output");
    if (options->depfile &&
        (options->target == TARGET_STDOUT || (options->depfile_path && options->specs.count > 1)))
        return misuse("--depfile needs output to files, and with a name of its own, one spec");
    return true;
}

const char *options_stem(Pool *pool, const Options *options, const char *spec) {
    const char *name = strcmp(spec, "-") == 0 ? "plot" : spec;
    if (options->target == TARGET_FOLDER)
        name = path_join(pool, options->output, path_name(name));
    return path_without_ending(pool, options->target == TARGET_FILE ? options->output : name);
}

typedef struct {
    const char *stem, *spec;
} OptionClaim;

static int compare_claims(const void *a, const void *b) {
    return strcmp(((const OptionClaim *)a)->stem, ((const OptionClaim *)b)->stem);
}

static bool check_collisions(Pool *pool, const Options *options) {
    size_t count = options->specs.count;
    OptionClaim *claims = POOL_NEW(pool, OptionClaim, count);
    for (size_t i = 0; i < count; i++)
        claims[i] = (OptionClaim){options_stem(pool, options, options->specs.items[i]),
                                  options->specs.items[i]};
    qsort(claims, count, sizeof *claims, compare_claims);
    for (size_t i = 1; i < count; i++)
        if (compare_claims(claims + i - 1, claims + i) == 0 &&
            !file_same(claims[i - 1].spec, claims[i].spec))
            return misuse("%s and %s would both write %s.*", claims[i - 1].spec, claims[i].spec,
                          claims[i].stem);
    return true;
}

static int answer(Pool *pool, int option) {
    Buffer text = {.pool = pool};
    if (option == SCHEMA)
        value_write_json(keys_schema(pool), &text);
    else
        buffer_put(&text, option == VERSION ? "odfmp " ODFMP_VERSION "\n" : HELP);
    return file_write_all(STANDARD_OUTPUT, text.bytes, text.length) ? STATUS_FAILED : STATUS_DONE;
}

static bool unknown_option(int option, const char *typed) {
    if (option == ':')
        return misuse("%s needs a value", typed);
    if (optopt && optopt < WIDTH && !text_starts(typed, "--"))
        return misuse("unknown option -%c", optopt);
    Suggestion suggestion = {.word = typed + strspn(typed, "-")};
    for (const struct option *known = LONG_OPTIONS; known->name; known++)
        suggestion_offer(&suggestion, known->name);
    return suggestion.best ? misuse("unknown option %s; did you mean --%s?", typed, suggestion.best)
                           : misuse("unknown option %s", typed);
}

bool options_parse(Pool *pool, int count, char **arguments, Options *options, int *status) {
    *options = (Options){.time_limit = 20};
    *status = STATUS_USAGE;
    for (int option = 0;
         (option = getopt_long(count, arguments, ":f:o:D:j:qh", LONG_OPTIONS, NULL)) != -1;) {
        if (option == 'h' || option == VERSION || option == SCHEMA) {
            *status = answer(pool, option);
            return false;
        }
        if (option == '?' || option == ':')
            return unknown_option(option, arguments[optind - 1]);
        if (!take_option(pool, options, option, optarg))
            return false;
    }
    for (int i = optind; i < count; i++) {
        Strings specs = folder_matches(pool, arguments[i]);
        ARRAY_EXTEND(pool, options->specs, specs);
    }
    if (!options->specs.count)
        return misuse("no spec is given");
    if (!options->jobs)
        options->jobs = thread_cores();
    options->workers = (Workers){(options->jobs + options->specs.count - 1) / options->specs.count,
                                 threads_spread};
    return settle_target(options) && check_collisions(pool, options);
}
