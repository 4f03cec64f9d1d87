#include "emit/lettering.h"

#include <string.h>

#include "base/text.h"

enum { LISTS = 256 };

typedef struct AskedLabel {
    Label label;
    size_t index;
    struct AskedLabel *next; /* in its list */
} AskedLabel;

struct Lettering {
    Diag *diag;
    Manuscript manuscript;
    AskedLabel *lists[LISTS];
    ARRAY(const AskedLabel *) asked;
    Setting *settings;
    size_t set; /* how many of the asked labels have one */
};

Lettering *lettering_open(Diag *diag, Snippet preamble) {
    Lettering *lettering = POOL_NEW(diag->pool, Lettering, 1);
    lettering->diag = diag;
    lettering->manuscript.preamble = preamble;
    return lettering;
}

static bool look_alike(Label a, Label b) {
    return a.verbatim == b.verbatim && a.flush == b.flush && a.font_size == b.font_size &&
           strcmp(a.text, b.text) == 0;
}

const Setting *lettering_find(Lettering *lettering, Label label) {
    static const Setting empty;
    Pool *pool = lettering->diag->pool;
    if (!label.text || !*label.text)
        return &empty;
    AskedLabel **link = lettering->lists + text_hash(label.text) % LISTS;
    while (*link && !look_alike((*link)->label, label))
        link = &(*link)->next;
    if (!*link) {
        label.text = pool_text(pool, label.text, strlen(label.text));
        *link = POOL_NEW(pool, AskedLabel, 1);
        **link = (AskedLabel){label, lettering->asked.count, NULL};
        ARRAY_PUSH(pool, lettering->asked, *link);
    }
    return (*link)->index < lettering->set ? lettering->settings + (*link)->index : NULL;
}

static bool measure(void *context, Label label, LabelSize *size) {
    const Setting *setting = lettering_find(context, label);
    if (setting)
        *size = (LabelSize){.width = (setting->box.high.x - setting->box.low.x) / SETTING_EM,
                            .height = setting->box.high.y / SETTING_EM,
                            .depth = -setting->box.low.y / SETTING_EM};
    return setting;
}

Ruler lettering_ruler(Lettering *lettering) {
    return (Ruler){measure, lettering};
}

bool lettering_is_complete(const Lettering *lettering) {
    return lettering->set == lettering->asked.count;
}

LabelsOutcome lettering_set(Lettering *lettering, const Typesetter *typesetter) {
    Diag *diag = lettering->diag;
    Typesets *labels = &lettering->manuscript.labels;
    bool valid = latex_check_preamble(diag, lettering->manuscript.preamble);
    while (labels->count < lettering->asked.count) {
        Label label = lettering->asked.items[labels->count]->label;
        ARRAY_PUSH(diag->pool, *labels, (Typeset){latex_label(diag, label), label.place});
        valid = valid && ARRAY_LAST(*labels).tex;
    }
    if (!valid)
        return LABELS_FAILED;
    lettering->settings = POOL_NEW(diag->pool, Setting, labels->count);
    LabelsOutcome outcome =
        typesetter->set(typesetter->context, diag, lettering->manuscript, lettering->settings);
    lettering->set = outcome == LABELS_SET ? labels->count : 0;
    return outcome;
}
