/** Sets labels with MathJax, and keeps them. */
import { defines, definitionsOf, linesOf, respell } from "./dialect.ts";
import { type Engine, openEngine } from "./engine.ts";
import { compose, type Matrix, shift } from "./geometry.ts";
import { type Outline, outlineOf } from "./outline.ts";

/** The numbers that ../labels.c reads, or why there are none. */
type Setting = Float64Array | string;

const MOST_KEPT = 2000;
/** In thousandths of an em, as LaTeX has them at 10 pt. */
const BASELINE_SKIP = 1200;
const LINE_SKIP = 100;
const BP_PER_UNIT = (10 * 72) / 72.27 / 1000;
/** TeX's lengths end here, at 16384 pt. */
const LONGEST = 16384;

function stack(engine: Engine, tex: string): Outline {
    const { rows, flush, hanging } = linesOf(respell(tex));
    const set = (text: string) => outlineOf(engine(`\\text{${text}}`));
    let baseline = 0;
    let above: Outline | undefined;
    const placed = rows.map((row) => {
        const outline = set(row.tex);
        if (above) baseline += Math.max(BASELINE_SKIP, above.depth + LINE_SKIP + outline.height);
        /* MathJax gives no box a negative width, so the gap is measured beside a wider one. */
        if (row.gap) baseline += set(`\\hspace{99em}\\hspace{${row.gap}}`).width - 99_000;
        above = outline;
        return { ...outline, baseline };
    });
    const width = Math.max(...placed.map((row) => row.width));
    const origin = hanging ? 0 : baseline;
    return {
        width,
        height: origin + (placed[0]?.height ?? 0),
        depth: baseline - origin + (above?.depth ?? 0),
        shapes: placed.flatMap((row) => {
            const place = shift(flush * (width - row.width), row.baseline - origin);
            return row.shapes.map((shape) => ({ ...shape, matrix: compose(place, shape.matrix) }));
        }),
    };
}

function numbersOf({ width, height, depth, shapes }: Outline): Float64Array {
    const toPage: Matrix = [BP_PER_UNIT, 0, 0, BP_PER_UNIT, 0, 0];
    const sizes = [width, height, depth].map((length) => length * BP_PER_UNIT);
    const numbers = [...sizes, shapes.length];
    for (const { glyph, color, matrix, paths } of shapes) {
        const placed = compose(toPage, matrix);
        sizes.push(...placed);
        numbers.push(glyph, ...color, ...placed, paths.length);
        for (const path of paths) numbers.push(path.length, ...path.flat());
    }
    if (!sizes.every((size) => Math.abs(size) < LONGEST) || !numbers.every(Number.isFinite))
        throw new Error("it is too large");
    return Float64Array.from(numbers);
}

/** The labels of one preamble. */
class Galley {
    readonly definitions: string[];
    private readonly kept = new Map<string, Setting>();
    private engine: Engine | undefined;

    constructor(definitions: string[]) {
        this.definitions = definitions;
    }

    private open(): Engine {
        const engine = openEngine();
        for (const definition of this.definitions)
            try {
                engine(definition);
            } catch {
                /* It is beyond MathJax. A label that needs it will say so. */
            }
        return engine;
    }

    private setAnew(tex: string): Setting {
        /* A label's own definitions must not reach the others. */
        if (!defines(tex)) this.engine ??= this.open();
        const engine = (!defines(tex) && this.engine) || this.open();
        try {
            return numbersOf(stack(engine, tex));
        } catch (error) {
            return (error as Error).message;
        }
    }

    set(tex: string): Setting {
        const setting = this.kept.get(tex) ?? this.setAnew(tex);
        if (this.kept.size >= MOST_KEPT) this.kept.clear();
        this.kept.set(tex, setting);
        return setting;
    }
}

let latest = new Galley([]);

/** For one figure, whose preamble may \input what `read` finds. */
export function typesetter(read: (name: string) => Uint8Array | undefined) {
    let galley: Galley | undefined;
    return (preamble: string, tex: string): Setting => {
        if (!galley) {
            const definitions = definitionsOf(preamble, (name) => new TextDecoder().decode(read(name)));
            if (definitions.join("\n") !== latest.definitions.join("\n")) latest = new Galley(definitions);
            galley = latest;
        }
        return galley.set(tex);
    };
}
