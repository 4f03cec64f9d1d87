#include "emit/lettering.h"

#include <string.h>

#include "base/vocabulary.h"

struct Lettering {
    Diag *diag;
    Manuscript manuscript;
    Vocabulary looks; /* of those that were asked for */
    ARRAY(Label) asked;
    Buffer look;
    Setting *settings;
    size_t set; /* how many of the asked labels have one */
};

Lettering *lettering_open(Diag *diag, Snippet preamble) {
    Lettering *lettering = POOL_NEW(diag->pool, Lettering, 1);
    lettering->diag = diag;
    lettering->look.pool = diag->pool;
    lettering->manuscript.preamble = preamble;
    return lettering;
}

const Setting *lettering_find(Lettering *lettering, Label label) {
    static const Setting empty;
    Pool *pool = lettering->diag->pool;
    if (!label_is_printed(label))
        return &empty;
    Buffer *look = &lettering->look;
    buffer_cut(look, 0);
    buffer_add(look, (char[]){(char)label.verbatim, (char)label.flush, (char)label.font_size}, 3);
    buffer_put(look, label.text);
    size_t index = vocabulary_index(pool, &lettering->looks, look->bytes, look->length);
    if (index == lettering->asked.count) {
        label.text = pool_text(pool, label.text, strlen(label.text));
        ARRAY_PUSH(pool, lettering->asked, label);
    }
    return index < lettering->set ? lettering->settings + index : NULL;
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
        Label label = lettering->asked.items[labels->count];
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
