#include "label/unicode.h"

#include <string.h>

#include "base/array.h"
#include "base/text.h"

/* Characters, and the ASCII one of which each is a form. */
typedef struct {
    const char *forms, *plain;
} Variants;

static const Variants RAISED = {"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n"},
                      LOWERED = {"₀₁₂₃₄₅₆₇₈₉", "0123456789"};

/* Those Greek capitals that TeX takes from the Latin alphabet. */
static const Variants GREEK = {"ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX"};

static const struct {
    uint32_t combining;
    const char *command;
    Variants letters;
} ACCENTS[] = {
    {0x300, "\\`", {"ÀÈÌÒÙàèìòù", "AEIOUaeiou"}},
    {0x301, "\\'", {"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź", "AEIOUYaeiouyCcLlNnRrSsZz"}},
    {0x302, "\\^", {"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "AEIOUaeiouCcGgHhJjSsWwYy"}},
    {0x303, "\\~", {"ÃÑÕãñõĨĩŨũ", "ANOanoIiUu"}},
    {0x304, "\\=", {"ĀāĒēĪīŌōŪū", "AaEeIiOoUu"}},
    {0x306, "\\u", {"ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIiOoUu"}},
    {0x307, "\\.", {"ĊċĖėĠġİŻż", "CcEeGgIZz"}},
    {0x308, "\\\"", {"ÄËÏÖÜäëïöüÿŸ", "AEIOUaeiouyY"}},
    {0x30A, "\\accent23", {"", ""}},
    {0x30B, "\\H", {"ŐőŰű", "OoUu"}},
    {0x30C, "\\v", {"ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"}},
    {0x327, "\\c", {"ÇçĢģĶķĻļŅņŖŗŞşŢţ", "CcGgKkLlNnRrSsTt"}},
};

static const TexSpelling SPELLINGS[] = {
    {0xA1, false, "{!`}"},
    {0xA3, false, "{\\it\\char36}"},
    {0xA7, true, "\\mathchar632"},
    {0xAC, true, "\\neg"},
    {0xB0, true, "{}^{\\circ}"},
    {0xB1, true, "\\pm"},
    {0xB5, true, "\\mu"},
    {0xB6, true, "\\mathchar635"},
    {0xB7, true, "\\cdot"},
    {0xBA, true, "{}^{\\circ}"},
    {0xBC, true, "{}^{1}\\!/_{4}"},
    {0xBD, true, "{}^{1}\\!/_{2}"},
    {0xBE, true, "{}^{3}\\!/_{4}"},
    {0xBF, false, "{?`}"},
    {0xC5, false, "{\\AA}"},
    {0xC6, false, "{\\AE}"},
    {0xD7, true, "\\times"},
    {0xD8, false, "{\\O}"},
    {0xDF, false, "{\\ss}"},
    {0xE5, false, "{\\aa}"},
    {0xE6, false, "{\\ae}"},
    {0xF7, true, "\\div"},
    {0xF8, false, "{\\o}"},
    {0x131, false, "{\\i}"},
    {0x141, false, "{\\L}"},
    {0x142, false, "{\\l}"},
    {0x152, false, "{\\OE}"},
    {0x153, false, "{\\oe}"},
    {0x16E, false, "{\\accent23 U}"},
    {0x16F, false, "{\\accent23 u}"},
    {0x393, true, "\\Gamma"},
    {0x394, true, "\\Delta"},
    {0x398, true, "\\Theta"},
    {0x39B, true, "\\Lambda"},
    {0x39E, true, "\\Xi"},
    {0x3A0, true, "\\Pi"},
    {0x3A3, true, "\\Sigma"},
    {0x3A5, true, "\\Upsilon"},
    {0x3A6, true, "\\Phi"},
    {0x3A8, true, "\\Psi"},
    {0x3A9, true, "\\Omega"},
    {0x3B1, true, "\\alpha"},
    {0x3B2, true, "\\beta"},
    {0x3B3, true, "\\gamma"},
    {0x3B4, true, "\\delta"},
    {0x3B5, true, "\\varepsilon"},
    {0x3B6, true, "\\zeta"},
    {0x3B7, true, "\\eta"},
    {0x3B8, true, "\\theta"},
    {0x3B9, true, "\\iota"},
    {0x3BA, true, "\\kappa"},
    {0x3BB, true, "\\lambda"},
    {0x3BC, true, "\\mu"},
    {0x3BD, true, "\\nu"},
    {0x3BE, true, "\\xi"},
    {0x3BF, true, "o"},
    {0x3C0, true, "\\pi"},
    {0x3C1, true, "\\rho"},
    {0x3C2, true, "\\varsigma"},
    {0x3C3, true, "\\sigma"},
    {0x3C4, true, "\\tau"},
    {0x3C5, true, "\\upsilon"},
    {0x3C6, true, "\\varphi"},
    {0x3C7, true, "\\chi"},
    {0x3C8, true, "\\psi"},
    {0x3C9, true, "\\omega"},
    {0x3D1, true, "\\vartheta"},
    {0x3D5, true, "\\phi"},
    {0x3F5, true, "\\epsilon"},
    {0x2010, false, "-"},
    {0x2011, false, "-"},
    {0x2013, false, "{--}"},
    {0x2014, false, "{---}"},
    {0x2018, false, "{`}"},
    {0x2019, false, "{'}"},
    {0x201C, false, "{``}"},
    {0x201D, false, "{''}"},
    {0x201E, false, "{,\\kern-.1em,}"},
    {0x2020, true, "\\dagger"},
    {0x2021, true, "\\ddagger"},
    {0x2022, true, "\\bullet"},
    {0x2026, true, "\\ldots"},
    {0x2030, false, "{\\%\\kern-.08em\\lower.02em\\hbox{$\\scriptstyle 0$}}"},
    {0x2032, true, "{}'"},
    {0x2033, true, "{}''"},
    {0x2103, true, "{}^{\\circ}\\hbox{C}"},
    {0x210F, true, "\\hbar"},
    {0x2113, true, "\\ell"},
    {0x2126, true, "\\Omega"},
    {0x212B, false, "{\\AA}"},
    {0x2190, true, "\\leftarrow"},
    {0x2191, true, "\\uparrow"},
    {0x2192, true, "\\to"},
    {0x2193, true, "\\downarrow"},
    {0x2194, true, "\\leftrightarrow"},
    {0x21D2, true, "\\Rightarrow"},
    {0x2200, true, "\\forall"},
    {0x2202, true, "\\partial"},
    {0x2203, true, "\\exists"},
    {0x2205, true, "\\emptyset"},
    {0x2206, true, "\\Delta"},
    {0x2207, true, "\\nabla"},
    {0x2208, true, "\\in"},
    {0x2209, true, "\\notin"},
    {0x220F, true, "\\prod"},
    {0x2211, true, "\\sum"},
    {0x2212, true, "-"},
    {0x2213, true, "\\mp"},
    {0x2218, true, "\\circ"},
    {0x2219, true, "\\cdot"},
    {0x221A, true, "\\surd"},
    {0x221D, true, "\\propto"},
    {0x221E, true, "\\infty"},
    {0x2220, true, "\\angle"},
    {0x2225, true, "\\parallel"},
    {0x2229, true, "\\cap"},
    {0x222A, true, "\\cup"},
    {0x222B, true, "\\int"},
    {0x223C, true, "\\sim"},
    {0x2248, true, "\\approx"},
    {0x2260, true, "\\ne"},
    {0x2261, true, "\\equiv"},
    {0x2264, true, "\\le"},
    {0x2265, true, "\\ge"},
    {0x226A, true, "\\ll"},
    {0x226B, true, "\\gg"},
    {0x2282, true, "\\subset"},
    {0x2299, true, "\\odot"},
    {0x22A5, true, "\\perp"},
    {0x22C5, true, "\\cdot"},
    {0x27E8, true, "\\langle"},
    {0x27E9, true, "\\rangle"},
};

/* '\0' if it is none of them. */
static char plain_of(Variants variants, uint32_t code) {
    const char *plain = variants.plain;
    while (*plain && utf8_next(&variants.forms) != code)
        plain++;
    return *plain;
}

TexSpelling unicode_spelling(Pool *pool, uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++)
        if (SPELLINGS[i].code == code)
            return SPELLINGS[i];
    for (size_t i = 0; i < COUNT_OF(ACCENTS); i++) {
        char letter = plain_of(ACCENTS[i].letters, code);
        const char *dotless = char_in(letter, "ij") ? "\\" : "";
        if (letter)
            return (TexSpelling){
                code, false, text_format(pool, "%s{%s%c}", ACCENTS[i].command, dotless, letter)};
    }
    char raised = plain_of(RAISED, code), lowered = plain_of(LOWERED, code),
         greek = plain_of(GREEK, code);
    if (raised || lowered)
        return (TexSpelling){
            code, true,
            text_format(pool, raised ? "{}^{%c}" : "{}_{%c}", raised ? raised : lowered)};
    return (TexSpelling){code, false, greek ? pool_text(pool, &greek, 1) : NULL};
}

bool unicode_spells(const char *command, size_t length) {
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++)
        if (strncmp(SPELLINGS[i].tex, command, length) == 0 && !SPELLINGS[i].tex[length])
            return true;
    return false;
}

const char *unicode_accent(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(ACCENTS); i++)
        if (ACCENTS[i].combining == code)
            return ACCENTS[i].command;
    return NULL;
}
