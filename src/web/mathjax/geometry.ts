export type Point = readonly [x: number, y: number];

/** x' = a x + c y + e, y' = b x + d y + f */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** A start, and three points for each cubic. It is closed. */
export type Path = Point[];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

export function shift(x: number, y: number): Matrix {
    return [1, 0, 0, 1, x, y];
}

export function apply([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point {
    return [a * x + c * y + e, b * x + d * y + f];
}

/** First n, then m. */
export function compose(m: Matrix, n: Matrix): Matrix {
    const linear: Matrix = [m[0], m[1], m[2], m[3], 0, 0];
    return [...apply(linear, [n[0], n[1]]), ...apply(linear, [n[2], n[3]]), ...apply(m, [n[4], n[5]])];
}

function mix(a: Point, b: Point, share: number): Point {
    return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
}

function line(from: Point, to: Point): Point[] {
    return [mix(from, to, 1 / 3), mix(from, to, 2 / 3), to];
}

export function polygon(corners: Point[]): Path {
    return corners.flatMap((corner, i) => (i ? line(corners[i - 1] ?? corner, corner) : [corner]));
}

export function numbersIn(text: string): number[] {
    return text.match(/-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/g)?.map(Number) ?? [];
}

export function parseTransform(text: string): Matrix {
    let matrix = IDENTITY;
    for (const [, kind, list = ""] of text.matchAll(/(\w+)\s*\(([^)]*)\)/g)) {
        const [x = 0, y] = numbersIn(list);
        if (kind === "translate") matrix = compose(matrix, shift(x, y ?? 0));
        else if (kind === "scale") matrix = compose(matrix, [x, 0, 0, y ?? x, 0, 0]);
        else throw new Error(`it would ${kind} a part`);
    }
    return matrix;
}

/** The outline of a glyph. The font uses only these commands of SVG's. */
export function parsePaths(data: string): Path[] {
    const paths: Path[] = [];
    for (const [, command, list = ""] of data.matchAll(/([a-zA-Z])([^a-zA-Z]*)/g)) {
        const [x = 0, y = 0, x2 = 0, y2 = 0, x3 = 0, y3 = 0] = numbersIn(list);
        const path = paths.at(-1) ?? [];
        if (command === "M") paths.push([[x, y]]);
        else if (command === "L") path.push(...line(path.at(-1) ?? [x, y], [x, y]));
        else if (command === "C") path.push([x, y], [x2, y2], [x3, y3]);
        else if (command !== "Z") throw new Error(`a glyph has the command ${command}`);
    }
    return paths;
}
