/** MathJax with Latin Modern, all built in: it has no extension that loads, links or styles. */
import { MathJaxModernFont } from "@mathjax/mathjax-modern-font/mjs/svg.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/accents.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/arrows.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/calligraphic.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/double-struck.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/fraktur.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/latin.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/latin-b.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/latin-i.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/math.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/monospace.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/sans-serif.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/script.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/shapes.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/symbols.js";
import "@mathjax/mathjax-modern-font/mjs/svg/dynamic/variants.js";
import type { LiteElement } from "@mathjax/src/mjs/adaptors/lite/Element.js";
import { liteAdaptor } from "@mathjax/src/mjs/adaptors/liteAdaptor.js";
import { RegisterHTMLHandler } from "@mathjax/src/mjs/handlers/html.js";
import "@mathjax/src/mjs/input/tex/ams/AmsConfiguration.js";
import "@mathjax/src/mjs/input/tex/boldsymbol/BoldsymbolConfiguration.js";
import "@mathjax/src/mjs/input/tex/cancel/CancelConfiguration.js";
import "@mathjax/src/mjs/input/tex/color/ColorConfiguration.js";
import "@mathjax/src/mjs/input/tex/configmacros/ConfigMacrosConfiguration.js";
import "@mathjax/src/mjs/input/tex/gensymb/GensymbConfiguration.js";
import "@mathjax/src/mjs/input/tex/mathtools/MathtoolsConfiguration.js";
import "@mathjax/src/mjs/input/tex/newcommand/NewcommandConfiguration.js";
import "@mathjax/src/mjs/input/tex/textcomp/TextcompConfiguration.js";
import "@mathjax/src/mjs/input/tex/textmacros/TextMacrosConfiguration.js";
import "@mathjax/src/mjs/input/tex/unicode/UnicodeConfiguration.js";
import { TeX } from "@mathjax/src/mjs/input/tex.js";
import { mathjax } from "@mathjax/src/mjs/mathjax.js";
import { SVG } from "@mathjax/src/mjs/output/svg.js";
import { TEXT_PACKAGE } from "./text.ts";

const PACKAGES = "base ams boldsymbol cancel color configmacros gensymb mathtools newcommand textcomp unicode";
const MACROS = { bm: ["\\boldsymbol{#1}", 1], ensuremath: ["#1", 1], relax: "" };
/** 10 pt in CSS's pixels, so that a label's lengths in cm come out right. */
const EM = (10 * 96) / 72.27;

/* The font's further parts are imported above, so asking for one has nothing to do. */
mathjax.asyncLoad = () => undefined;
mathjax.asyncIsSynchronous = true;
RegisterHTMLHandler(liteAdaptor());

const output = new SVG({ fontData: MathJaxModernFont, fontCache: "none", linebreaks: { inline: false } });

/** Sets a formula, or throws. Its definitions hold for later formulas. */
export type Engine = (formula: string) => LiteElement;

export function openEngine(): Engine {
    const input = new TeX({
        packages: [...PACKAGES.split(" "), "textmacros"],
        textmacros: { packages: ["text-base", "textcomp", TEXT_PACKAGE] },
        macros: MACROS,
        maxBuffer: 20_000,
        formatError: (_: unknown, error: { message: string }) => {
            throw new Error(error.message);
        },
    });
    const page = mathjax.document("", { InputJax: input, OutputJax: output });
    return (formula) => page.convert(formula, { display: false, em: EM, ex: EM * output.font.params.x_height });
}
