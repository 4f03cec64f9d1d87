/** The core spells labels with some of TeX's primitives, which MathJax does not have. */

const RESPELLINGS: [RegExp, string][] = [
    [/\{\\ifdim\\fontdimen1\\font>0pt\\csname slshape\\endcsname\\fi\\char36\}/g, "\\$$"],
    [/\\relax\\ifmmode (.*?)\\else\$\1\$\\fi ?/g, "\\ensuremath{$1 }"],
    [/\\csname ttfamily\\endcsname/g, "\\ttfamily"],
    [/\{\\it\\char36\}/g, "£"],
    [/\\tt\\char18\b/g, "\\tt\\char96"],
    [/\\tt\\char13\b/g, "\\tt\\char39"],
    [/\\mathchar632/g, "\\text{§}"],
    [/\\mathchar635/g, "\\text{¶}"],
    [/\\accent23/g, "\\r"],
    [/\{\\%\\kern-\.08em\\lower\.02em\\hbox\{\$\\scriptstyle 0\$\}\}/g, "‰"],
    [/\{!`\}/g, "¡"],
    [/\{\?`\}/g, "¿"],
];

const HEX_COLOR = /(\[|\{)HTML(\]|\})\{([\da-f]{6})\}/gi;

export function respell(tex: string): string {
    return RESPELLINGS.reduce((text, [from, to]) => text.replace(from, to), tex).replace(
        HEX_COLOR,
        (_, open: string, close: string, hex: string) =>
            `${open}RGB${close}{${hex.match(/../g)?.map((byte) => Number.parseInt(byte, 16))}}`,
    );
}

export interface Lines {
    /** Each with the space above it, as a length of TeX's or "". */
    rows: { tex: string; gap: string }[];
    /** 0 for flush left, 1 for flush right. */
    flush: number;
    /** Whether the label's baseline is that of the first row, and not of the last. */
    hanging: boolean;
}

/** Undoes what label/lines.c does to a label of several lines. */
export function linesOf(tex: string): Lines {
    const stack = /^\\(vbox|vtop)\{\\halign\{(\\hfil)?\{#\}(\\hfil)?\\cr (.*)\\cr\}\}$/s.exec(tex);
    if (!stack) return { rows: [{ tex, gap: "" }], flush: 0, hanging: false };
    const [, box, before, after, body = ""] = stack;
    const rows = body.split(/ *\\unskip\\cr /).map((row) => {
        const [skip = "", gap = ""] = /^\\noalign\{\\kern([^{}]*)\}/.exec(row) ?? [];
        return { tex: row.slice(skip.length).trimStart(), gap };
    });
    return { rows, flush: before ? (after ? 0.5 : 1) : 0, hanging: box === "vtop" };
}

const DEFINITION =
    /^\\(?:(?:re)?new(?:command|environment)|providecommand|DeclareMathOperator|DeclarePairedDelimiter|definecolor|def|let)(?![a-zA-Z])/;

export function defines(tex: string): boolean {
    return tex.split(/(?=\\)/).some((piece) => DEFINITION.test(piece));
}

/** The definitions of a preamble, one by one, and those of the files that it has \input. */
export function definitionsOf(preamble: string, read: (name: string) => string, depth = 0): string[] {
    const statements = [""];
    let braces = 0;
    for (const [token] of preamble.matchAll(/\\[a-zA-Z@]+|\\.|%.*\n?|[^\\%]/gu)) {
        if (token.startsWith("%")) continue;
        const latest = statements.at(-1) ?? "";
        if (!braces && token.startsWith("\\") && !awaitsName(latest)) statements.push("");
        braces += Number(token === "{") - Number(token === "}");
        statements[statements.length - 1] += token;
    }
    return statements.flatMap((statement) => {
        const file = /^\\input\s*\{([^{}]*)\}/.exec(statement)?.[1];
        if (file && depth < 3) return definitionsOf(read(`${file}.tex`) || read(file), read, depth + 1);
        const known = statement.replace(/^\\(providecommand|newcommand)\*?/, "\\newcommand");
        return DEFINITION.test(statement) ? [respell(known)] : [];
    });
}

/** As after \def or \let\a=, where the next command belongs to the same statement. */
function awaitsName(statement: string): boolean {
    return DEFINITION.test(statement) && /^(\\[a-zA-Z]+\*?|\\let\s*\\[a-zA-Z]+\s*=?)\s*$/.test(statement);
}
