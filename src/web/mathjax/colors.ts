/** Colours as xcolor has them. MathJax resolves its defined ones, and leaves the others' names. */
import { COLORS } from "@mathjax/src/mjs/input/tex/color/ColorConstants.js";

/** Red, green and blue, from 0 to 1. */
export type Color = readonly number[];

// biome-ignore format: a table
const NAMED = new Map<string, Color>(Object.entries({
    black: [0, 0, 0], white: [1, 1, 1], red: [1, 0, 0], green: [0, 1, 0], blue: [0, 0, 1], cyan: [0, 1, 1],
    magenta: [1, 0, 1], yellow: [1, 1, 0], gray: [0.5, 0.5, 0.5], darkgray: [0.25, 0.25, 0.25],
    lightgray: [0.75, 0.75, 0.75], brown: [0.75, 0.5, 0.25], lime: [0.75, 1, 0], olive: [0.5, 0.5, 0],
    orange: [1, 0.5, 0], pink: [1, 0.75, 0.75], purple: [0.75, 0, 0.25], teal: [0, 0.5, 0.5],
    violet: [0.5, 0, 0.5], currentColor: [0, 0, 0],
}));

function plainColor(name: string): Color {
    const bytes = /^#([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(COLORS.get(name) ?? name)?.slice(1);
    const color = NAMED.get(name) ?? bytes?.map((byte) => Number.parseInt(byte, 16) / 255);
    if (!color) throw new Error(`it does not know the colour ${name}`);
    return color;
}

/** Also a mixture, such as red!70!black. */
export function colorOf(text: string): Color {
    const [first = "", ...rest] = text.split("!").map((part) => part.trim());
    let color = plainColor(first);
    for (let i = 0; i < rest.length; i += 2) {
        const share = Number(rest[i]) / 100;
        if (!(share >= 0 && share <= 1)) throw new Error(`it does not know the colour ${text}`);
        const other = plainColor(rest[i + 1] ?? "white");
        color = color.map((value, k) => share * value + (1 - share) * (other[k] ?? 0));
    }
    return color;
}
