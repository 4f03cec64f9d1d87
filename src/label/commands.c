#include "label/commands.h"

#include "base/array.h"
#include "base/text.h"

static const struct {
    const char *arguments;
    Scope scope;
    const char *names;
} COMMANDS[] = {
    {"", SCOPE_DECLARATION,
     "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge rm "
     "bf it sl sc sf tt em rmfamily sffamily ttfamily bfseries mdseries itshape slshape "
     "scshape upshape normalfont boldmath selectfont normalcolor displaystyle textstyle "
     "scriptstyle"},
    {"k", SCOPE_DECLARATION, "color fontfamily fontseries fontshape sisetup"},
    {"kk", SCOPE_DECLARATION, "fontsize colorlet setlength"},
    {"kkk", SCOPE_DECLARATION, "definecolor"},
    {"t", SCOPE_STYLE, "emph hl ul uline sout MakeUppercase MakeLowercase uppercase lowercase"},
    {"=", SCOPE_STYLE, "hyperref underline alert structure only uncover visible"},
    {"k=", SCOPE_STYLE, "textcolor"},
    {"kt", SCOPE_STYLE, "href hyperlink foreignlanguage contour"},
    {"t", SCOPE_BOX, "mbox hbox fbox makebox framebox llap rlap clap centerline reflectbox"},
    {"=", SCOPE_BOX, "phantom hphantom vphantom smash"},
    {"kt", SCOPE_BOX, "colorbox rotatebox scalebox raisebox"},
    {"kkt", SCOPE_BOX, "fcolorbox resizebox"},
    {"", SCOPE_OTHER, "centering quad qquad newline TeX LaTeX"},
    {"t", SCOPE_OTHER, "shortstack makecell enquote footnote"},
    {"kt", SCOPE_OTHER, "parbox"},
    {"kk=", SCOPE_OTHER, "multicolumn"},
    {"m", SCOPE_OTHER, "ensuremath"},
    {"u", SCOPE_OTHER, "si unit num ang numlist numproduct complexnum tablenum"},
    {"uu", SCOPE_OTHER, "SI qty numrange SIlist qtylist qtyproduct complexqty"},
    {"uuu", SCOPE_OTHER, "SIrange qtyrange"},
    {"c", SCOPE_OTHER, "ce cee ch"},
    {"k", SCOPE_OTHER,
     "begin end label ref eqref pageref autoref nameref vref subref cref Cref cpageref "
     "Cpageref labelcref namecref nameCref cite citep citet citealp citeauthor citeyear "
     "textcite parencite autocite gls Gls glspl acrshort acrlong ac acs acl url nolinkurl "
     "includegraphics input"},
    {"kk", SCOPE_OTHER, "crefrange Crefrange"}};

Command command_find(const char *name, size_t length) {
    if (text_starts(name, "begin{tabular}"))
        return (Command){"kk", SCOPE_OTHER};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (text_among(name, length, COMMANDS[i].names))
            return (Command){COMMANDS[i].arguments, COMMANDS[i].scope};
    return text_starts(name, "text") ? (Command){"t", SCOPE_STYLE} : (Command){NULL, SCOPE_OTHER};
}
