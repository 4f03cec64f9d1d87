#include "spec/color.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

typedef struct {
    const char *name;
    uint32_t rgb;
} NamedColor;

/* Where xcolor and CSS disagree, the lower-case name is xcolor's and any other spelling is CSS's,
 * just as with xcolor's svgnames. */
static const NamedColor XCOLOR[] = {
    {"green", 0x00FF00},  {"lime", 0xBFFF00},     {"orange", 0xFF8000},
    {"purple", 0xBF0040}, {"brown", 0xBF8040},    {"pink", 0xFFBFBF},
    {"violet", 0x800080}, {"darkgray", 0x404040}, {"lightgray", 0xBFBFBF}};

/* CSS, then those of xcolor's dvipsnames that CSS lacks. */
static const NamedColor NAMED[] = {{"aliceblue", 0xF0F8FF},
                                   {"antiquewhite", 0xFAEBD7},
                                   {"aqua", 0x00FFFF},
                                   {"aquamarine", 0x7FFFD4},
                                   {"azure", 0xF0FFFF},
                                   {"beige", 0xF5F5DC},
                                   {"bisque", 0xFFE4C4},
                                   {"black", 0x000000},
                                   {"blanchedalmond", 0xFFEBCD},
                                   {"blue", 0x0000FF},
                                   {"blueviolet", 0x8A2BE2},
                                   {"brown", 0xA52A2A},
                                   {"burlywood", 0xDEB887},
                                   {"cadetblue", 0x5F9EA0},
                                   {"chartreuse", 0x7FFF00},
                                   {"chocolate", 0xD2691E},
                                   {"coral", 0xFF7F50},
                                   {"cornflowerblue", 0x6495ED},
                                   {"cornsilk", 0xFFF8DC},
                                   {"crimson", 0xDC143C},
                                   {"cyan", 0x00FFFF},
                                   {"darkblue", 0x00008B},
                                   {"darkcyan", 0x008B8B},
                                   {"darkgoldenrod", 0xB8860B},
                                   {"darkgray", 0xA9A9A9},
                                   {"darkgreen", 0x006400},
                                   {"darkgrey", 0xA9A9A9},
                                   {"darkkhaki", 0xBDB76B},
                                   {"darkmagenta", 0x8B008B},
                                   {"darkolivegreen", 0x556B2F},
                                   {"darkorange", 0xFF8C00},
                                   {"darkorchid", 0x9932CC},
                                   {"darkred", 0x8B0000},
                                   {"darksalmon", 0xE9967A},
                                   {"darkseagreen", 0x8FBC8F},
                                   {"darkslateblue", 0x483D8B},
                                   {"darkslategray", 0x2F4F4F},
                                   {"darkslategrey", 0x2F4F4F},
                                   {"darkturquoise", 0x00CED1},
                                   {"darkviolet", 0x9400D3},
                                   {"deeppink", 0xFF1493},
                                   {"deepskyblue", 0x00BFFF},
                                   {"dimgray", 0x696969},
                                   {"dimgrey", 0x696969},
                                   {"dodgerblue", 0x1E90FF},
                                   {"firebrick", 0xB22222},
                                   {"floralwhite", 0xFFFAF0},
                                   {"forestgreen", 0x228B22},
                                   {"fuchsia", 0xFF00FF},
                                   {"gainsboro", 0xDCDCDC},
                                   {"ghostwhite", 0xF8F8FF},
                                   {"gold", 0xFFD700},
                                   {"goldenrod", 0xDAA520},
                                   {"gray", 0x808080},
                                   {"green", 0x008000},
                                   {"greenyellow", 0xADFF2F},
                                   {"grey", 0x808080},
                                   {"honeydew", 0xF0FFF0},
                                   {"hotpink", 0xFF69B4},
                                   {"indianred", 0xCD5C5C},
                                   {"indigo", 0x4B0082},
                                   {"ivory", 0xFFFFF0},
                                   {"khaki", 0xF0E68C},
                                   {"lavender", 0xE6E6FA},
                                   {"lavenderblush", 0xFFF0F5},
                                   {"lawngreen", 0x7CFC00},
                                   {"lemonchiffon", 0xFFFACD},
                                   {"lightblue", 0xADD8E6},
                                   {"lightcoral", 0xF08080},
                                   {"lightcyan", 0xE0FFFF},
                                   {"lightgoldenrodyellow", 0xFAFAD2},
                                   {"lightgray", 0xD3D3D3},
                                   {"lightgreen", 0x90EE90},
                                   {"lightgrey", 0xD3D3D3},
                                   {"lightpink", 0xFFB6C1},
                                   {"lightsalmon", 0xFFA07A},
                                   {"lightseagreen", 0x20B2AA},
                                   {"lightskyblue", 0x87CEFA},
                                   {"lightslategray", 0x778899},
                                   {"lightslategrey", 0x778899},
                                   {"lightsteelblue", 0xB0C4DE},
                                   {"lightyellow", 0xFFFFE0},
                                   {"lime", 0x00FF00},
                                   {"limegreen", 0x32CD32},
                                   {"linen", 0xFAF0E6},
                                   {"magenta", 0xFF00FF},
                                   {"maroon", 0x800000},
                                   {"mediumaquamarine", 0x66CDAA},
                                   {"mediumblue", 0x0000CD},
                                   {"mediumorchid", 0xBA55D3},
                                   {"mediumpurple", 0x9370DB},
                                   {"mediumseagreen", 0x3CB371},
                                   {"mediumslateblue", 0x7B68EE},
                                   {"mediumspringgreen", 0x00FA9A},
                                   {"mediumturquoise", 0x48D1CC},
                                   {"mediumvioletred", 0xC71585},
                                   {"midnightblue", 0x191970},
                                   {"mintcream", 0xF5FFFA},
                                   {"mistyrose", 0xFFE4E1},
                                   {"moccasin", 0xFFE4B5},
                                   {"navajowhite", 0xFFDEAD},
                                   {"navy", 0x000080},
                                   {"oldlace", 0xFDF5E6},
                                   {"olive", 0x808000},
                                   {"olivedrab", 0x6B8E23},
                                   {"orange", 0xFFA500},
                                   {"orangered", 0xFF4500},
                                   {"orchid", 0xDA70D6},
                                   {"palegoldenrod", 0xEEE8AA},
                                   {"palegreen", 0x98FB98},
                                   {"paleturquoise", 0xAFEEEE},
                                   {"palevioletred", 0xDB7093},
                                   {"papayawhip", 0xFFEFD5},
                                   {"peachpuff", 0xFFDAB9},
                                   {"peru", 0xCD853F},
                                   {"pink", 0xFFC0CB},
                                   {"plum", 0xDDA0DD},
                                   {"powderblue", 0xB0E0E6},
                                   {"purple", 0x800080},
                                   {"rebeccapurple", 0x663399},
                                   {"red", 0xFF0000},
                                   {"rosybrown", 0xBC8F8F},
                                   {"royalblue", 0x4169E1},
                                   {"saddlebrown", 0x8B4513},
                                   {"salmon", 0xFA8072},
                                   {"sandybrown", 0xF4A460},
                                   {"seagreen", 0x2E8B57},
                                   {"seashell", 0xFFF5EE},
                                   {"sienna", 0xA0522D},
                                   {"silver", 0xC0C0C0},
                                   {"skyblue", 0x87CEEB},
                                   {"slateblue", 0x6A5ACD},
                                   {"slategray", 0x708090},
                                   {"slategrey", 0x708090},
                                   {"snow", 0xFFFAFA},
                                   {"springgreen", 0x00FF7F},
                                   {"steelblue", 0x4682B4},
                                   {"tan", 0xD2B48C},
                                   {"teal", 0x008080},
                                   {"thistle", 0xD8BFD8},
                                   {"tomato", 0xFF6347},
                                   {"turquoise", 0x40E0D0},
                                   {"violet", 0xEE82EE},
                                   {"wheat", 0xF5DEB3},
                                   {"white", 0xFFFFFF},
                                   {"whitesmoke", 0xF5F5F5},
                                   {"yellow", 0xFFFF00},
                                   {"yellowgreen", 0x9ACD32},
                                   {"dandelion", 0xFFB529},
                                   {"apricot", 0xFFAD7A},
                                   {"peach", 0xFF804D},
                                   {"melon", 0xFF8A80},
                                   {"yelloworange", 0xFF9400},
                                   {"burntorange", 0xFF7D00},
                                   {"bittersweet", 0xC20300},
                                   {"redorange", 0xFF3B21},
                                   {"mahogany", 0xA60000},
                                   {"brickred", 0xB80000},
                                   {"rubinered", 0xFF00DE},
                                   {"wildstrawberry", 0xFF0A9C},
                                   {"carnationpink", 0xFF5EFF},
                                   {"violetred", 0xFF30FF},
                                   {"rhodamine", 0xFF2EFF},
                                   {"mulberry", 0xA314FA},
                                   {"redviolet", 0x9600A8},
                                   {"royalpurple", 0x4019FF},
                                   {"periwinkle", 0x6E73FF},
                                   {"navyblue", 0x0F75FF},
                                   {"cerulean", 0x0FE3FF},
                                   {"processblue", 0x0AFFFF},
                                   {"tealblue", 0x1FFAA3},
                                   {"bluegreen", 0x26FFAB},
                                   {"emerald", 0x00FF80},
                                   {"junglegreen", 0x03FF7A},
                                   {"pinegreen", 0x00BF29},
                                   {"olivegreen", 0x009900},
                                   {"rawsienna", 0x8C0000},
                                   {"sepia", 0x4D0000}};

Color color_from_hex(uint32_t rgb) {
    return RGB_COLOR((rgb >> 16 & 0xFF) / 255.0, (rgb >> 8 & 0xFF) / 255.0, (rgb & 0xFF) / 255.0);
}

Color color_mix(Color a, Color b, double share) {
    return (Color){b.red + share * (a.red - b.red),
                   b.green + share * (a.green - b.green),
                   b.blue + share * (a.blue - b.blue),
                   b.paper + (float)share * (a.paper - b.paper),
                   a.fixed || b.fixed,
                   share == 1 ? a.name : NULL};
}

Color color_fixed(Color color) {
    return (Color){color.red, color.green, color.blue, .fixed = true};
}

Color color_on_dark(Color color) {
    /* Of the page, and of black ink on it; other ink is lightened to at least DIMMEST. */
    static const double PAGE = 24 / 255.0, INK = 0.9, DIMMEST = 0.52;
    double paper = color.paper;
    if (paper == 1)
        return GREY(PAGE);
    Color ink = color_mix(color, GREY(1), 1 / (1 - paper));
    double lightness = 0.3 * ink.red + 0.55 * ink.green + 0.15 * ink.blue,
           chroma = fmax(fabs(ink.red - ink.green), fabs(ink.green - ink.blue));
    double wanted = chroma < 0.15 ? fmax(INK - lightness * 0.75, DIMMEST) : DIMMEST;
    if (!color.fixed && lightness < DIMMEST)
        ink = color_mix(GREY(1), ink, (wanted - lightness) / (1 - lightness));
    ink = color_mix(GREY(PAGE), ink, paper);
    return (Color){ink.red, ink.green, ink.blue, .name = color.name};
}

static bool parse_hex(const char *digits, Color *color) {
    size_t length = strlen(digits);
    if ((length != 3 && length != 6) || strspn(digits, "0123456789abcdefABCDEF") != length)
        return false;
    uint32_t rgb = (uint32_t)strtoul(digits, NULL, 16);
    *color = color_from_hex(
        length == 6 ? rgb : 0x11 * (rgb >> 8 << 16 | (rgb & 0xF0) << 4 | (rgb & 0xF)));
    return true;
}

static bool parse_single(Diag *diag, const Node *node, const char *name, Color *color) {
    Place place = node->place;
    if (node_get(node->colors, name))
        return color_parse(diag, node_get(node->colors, name), color);
    if (*name == '#')
        return parse_hex(name + 1, color) ||
               diag_error(diag, place, "a colour by number is \"#rrggbb\" or \"#rgb\"");
    for (size_t i = 0; i < COUNT_OF(XCOLOR); i++)
        if (strcmp(name, XCOLOR[i].name) == 0) {
            *color = color_from_hex(XCOLOR[i].rgb);
            return true;
        }
    Suggestion suggestion = {.word = text_replace(diag->pool, name, " ", "")};
    for (size_t i = 0; i < COUNT_OF(NAMED); i++)
        if (text_alike(suggestion.word, NAMED[i].name)) {
            *color = color_from_hex(NAMED[i].rgb);
            return true;
        }
    for (size_t i = 0; i < COUNT_OF(NAMED); i++)
        suggestion_offer(&suggestion, NAMED[i].name);
    for (const Node *own = node->colors ? node->colors->first : NULL; own; own = own->next)
        suggestion_offer(&suggestion, own->key.text);
    diag_error(diag, place, "unknown colour \"%s\"", name);
    if (suggestion.best)
        return diag_hint(diag, "did you mean %s?", suggestion.best);
    return diag_hint(diag, "use a name of xcolor or CSS, or \"#rrggbb\"");
}

static const char *next_part(Pool *pool, const char **rest) {
    size_t length = strcspn(*rest, "!");
    const char *part = text_trim(pool, *rest, length);
    *rest += length + ((*rest)[length] == '!');
    return part;
}

bool color_parse(Diag *diag, const Node *node, Color *color) {
    const char *rest = node->text, *first = next_part(diag->pool, &rest), *mixture = rest;
    if (!parse_single(diag, node, first, color))
        return false;
    while (*rest) {
        const char *percent = next_part(diag->pool, &rest);
        char *end = NULL;
        double share = strtod(percent, &end) / 100;
        Color other = {1, 1, 1, .paper = 1};
        if (!*percent || *end || !(share >= 0 && share <= 1))
            return diag_error(diag, node->place,
                              "a mix of colours takes 0 to 100 percent, as in red!40!black");
        if (*rest && !parse_single(diag, node, next_part(diag->pool, &rest), &other))
            return false;
        *color = color_mix(*color, other, share);
    }
    /* Every document that knows the name can also mix it with white or black. */
    const char *other = mixture + strspn(mixture, "0123456789.");
    bool mixable = !*other || strcmp(other, "!black") == 0 || strcmp(other, "!white") == 0;
    color->name = !node_get(node->colors, first) || !mixable ? NULL
                  : *mixture ? text_format(diag->pool, "%s!%s", first, mixture)
                             : first;
    return true;
}

ColorList color_parse_list(Diag *diag, const Node *list) {
    ColorList colors = {0};
    for (const Node *item = list ? list->first : NULL; item; item = item->next) {
        ARRAY_PUSH(diag->pool, colors, GREY(0));
        color_parse(diag, item, &ARRAY_LAST(colors));
    }
    return colors;
}

/* A tree is at most 32 deep. */
static Node *with_names(Pool *pool, const Node *node, const Node *colors) {
    Node *copy = node_emptied(pool, node);
    copy->colors = colors;
    for (const Node *child = node->first; child; child = child->next)
        node_append_copy(pool, copy, child == colors ? child : with_names(pool, child, colors));
    return copy;
}

const Node *color_spread_names(Diag *diag, const Node *root) {
    const Node *colors = node_get(root, "colors");
    if (!colors)
        return root;
    for (const Node *own = colors->first; own; own = own->next) {
        bool plain = *own->key.text;
        for (const char *at = own->key.text; *at; at++)
            plain &= char_is_word(*at) || *at == '-';
        if (!plain)
            diag_error(diag, own->key.place, "a colour's name has only letters, digits, - and _");
    }
    return with_names(diag->pool, root, colors);
}
