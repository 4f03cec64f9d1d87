/** Text is taken as UTF-8. Bytes may be in any encoding that the command reads. */
export type Contents = string | Uint8Array;

/** The files that a spec names: by their names, or through a function that looks them up. */
export type Files = Readonly<Record<string, Contents>> | ((name: string) => Contents | undefined);

export interface Outputs {
    mp: string;
    tex: string;
    tikz: string;
    json: string;
    poly: string;
    svg: string;
    pdf: Uint8Array<ArrayBuffer>;
}

export type Format = keyof Outputs;

export interface Options<Wanted extends Format = Format> {
    /** By default mp, tex and svg. */
    formats?: readonly Wanted[];
    /** The spec's path, by default plot.yaml. It may end in .bezier. Files are sought from its folder. */
    name?: string;
    /** In seconds, by default 20. */
    timeLimit?: number;
    /** Shows a label that MathJax cannot set as typed, with a warning in place of the error. */
    draft?: boolean;
}

export interface Message {
    severity: "error" | "warning" | "note";
    file: string;
    /** From 1; 0 if unknown. */
    line: number;
    /** From 1, in characters; 0 if unknown. */
    column: number;
    text: string;
    hints: string[];
    /** All of it, as the command prints it. */
    printed: string;
}

export type Figure<Wanted extends Format> = Pick<Outputs, Wanted> & { messages: Message[] };
