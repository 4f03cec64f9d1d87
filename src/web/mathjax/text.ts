/** What MathJax lacks of LaTeX's text mode, or has otherwise. */
import { Configuration } from "@mathjax/src/mjs/input/tex/Configuration.js";
import { CommandMap, MacroMap } from "@mathjax/src/mjs/input/tex/TokenMap.js";
import type { ParseMethod } from "@mathjax/src/mjs/input/tex/Types.js";
import { TextMacrosMethods } from "@mathjax/src/mjs/input/tex/textmacros/TextMacrosMethods.js";
import type { TextParser } from "@mathjax/src/mjs/input/tex/textmacros/TextParser.js";

export const TEXT_PACKAGE = "odfmp-text";

// biome-ignore format: tables
const
    ACCENTS = {
        "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", u: "\u0306", ".": "\u0307",
        '"': "\u0308", r: "\u030a", H: "\u030b", v: "\u030c", d: "\u0323", c: "\u0327", k: "\u0328",
    },
    LETTERS = {
        AA: "Å", aa: "å", AE: "Æ", ae: "æ", OE: "Œ", oe: "œ", O: "Ø", o: "ø", L: "Ł", l: "ł", ss: "ß", i: "ı",
        P: "¶", dag: "†", ddag: "‡", pounds: "£", copyright: "©", dots: "…", "/": "", "-": "", "@": "",
    },
    SIZES = { tiny: 0.5, large: 1.2, Large: 1.44, LARGE: 1.728, huge: 2.074, Huge: 2.488 },
    FONTS = {
        bfseries: "bold", itshape: "italic", slshape: "italic", it: "italic", sl: "italic", em: "italic",
        rmfamily: "normal", normalfont: "normal", upshape: "normal", mdseries: "normal",
        sffamily: "sans-serif", ttfamily: "monospace",
    },
    ABBREVIATIONS = {
        textbf: "{\\bfseries #1}", textit: "{\\itshape #1}", textsl: "{\\slshape #1}", emph: "{\\em #1}",
        hbox: "{#1}", mbox: "{#1}", text: "{#1}", ensuremath: "$#1$", fbox: "$\\fbox{#1}$",
        textsuperscript: "$^{\\text{#1}}$", textsubscript: "$_{\\text{#1}}$",
        TeX: "$\\TeX$", LaTeX: "$\\LaTeX$",
    };

/** The font has the accented letters, which look better than stacked ones. */
function accent(parser: TextParser, name: string, mark: string): void {
    const letter = parser.GetArgument(name).replace(/^\\([ij])\s*$/, "$1");
    const spacing = { "\u0302": "ˆ", "\u0303": "˜" }[mark];
    parser.text += letter ? (letter + mark).normalize() : (spacing ?? mark);
}

function font(parser: TextParser, name: string, variant: string): void {
    const { env } = parser.stack;
    const both = [env.mathvariant, variant].sort().join("-") === "bold-italic";
    const upright = name === "\\em" && env.mathvariant === "italic";
    parser.saveText();
    env.mathvariant = both ? "bold-italic" : upright ? "normal" : variant;
}

function dash(parser: TextParser): void {
    const more = /^-{0,2}/.exec(parser.string.slice(parser.i))?.[0].length ?? 0;
    parser.text += "-–—"[more];
    parser.i += more;
}

function commands<Value>(table: Record<string, Value>, command: (value: Value) => unknown[]) {
    const entries = Object.entries(table).map(([name, value]) => [name, command(value)]);
    return Object.fromEntries(entries) as Record<string, [ParseMethod]>;
}

new CommandMap("odfmp-commands", {
    ...commands(ACCENTS, (mark) => [accent, mark]),
    ...commands(LETTERS, (letter) => [TextMacrosMethods.Insert, letter]),
    ...commands(SIZES, (size) => [TextMacrosMethods.SetSize, size]),
    ...commands(FONTS, (variant) => [font, variant]),
    ...commands(ABBREVIATIONS, (text) => [TextMacrosMethods.Macro, text, Number(text.includes("#1"))]),
});
new MacroMap("odfmp-signs", { "-": dash as unknown as ParseMethod });
Configuration.create(TEXT_PACKAGE, {
    parser: "text",
    priority: 0,
    handler: { macro: ["odfmp-commands"], character: ["odfmp-signs"] },
});
