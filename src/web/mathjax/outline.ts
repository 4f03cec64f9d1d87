/** Reduces what MathJax draws to filled outlines. No markup of a label's gets past this. */
import type { LiteElement } from "@mathjax/src/mjs/adaptors/lite/Element.js";
import { type Color, colorOf } from "./colors.ts";
import * as geometry from "./geometry.ts";
import { apply, compose, type Matrix, type Path, type Point, polygon, shift } from "./geometry.ts";

export interface Shape {
    /** Equal outlines have equal numbers. */
    glyph: number;
    color: Color;
    matrix: Matrix;
    paths: Path[];
}

/** In thousandths of an em, around the start of the baseline. The y axis points down. */
export interface Outline {
    width: number;
    height: number;
    depth: number;
    shapes: Shape[];
}

const RULE = -1;
const glyphs = new Map<string, Pick<Shape, "glyph" | "paths">>();

function glyphOf(data: string): Pick<Shape, "glyph" | "paths"> {
    const glyph = glyphs.get(data) ?? { glyph: glyphs.size, paths: geometry.parsePaths(data) };
    glyphs.set(data, glyph);
    return glyph;
}

function attribute(element: LiteElement, name: string): string {
    return String(element.attributes[name] ?? "");
}

function lengths(element: LiteElement, names: string): number[] {
    return names.split(" ").map((name) => Number(attribute(element, name)));
}

/** A line with square ends, which reach `beyond` its points. */
function bar([x1, y1]: Point, [x2, y2]: Point, width: number, beyond = 0): Path {
    const length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const [cos, sin] = [(x2 - x1) / length, (y2 - y1) / length];
    const corners = box(-beyond, -width / 2, length + 2 * beyond, width);
    return polygon(corners.map((corner) => apply([cos, sin, -sin, cos, x1, y1], corner)));
}

function box(x: number, y: number, width: number, height: number): Point[] {
    // biome-ignore format: one corner each
    return [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];
}

/** MathJax leaves the width of a table's lines to a style sheet. This is LaTeX's. */
const TABLE_RULE = 40;

function rulesOf(element: LiteElement): Path[] {
    const width = Number(attribute(element, "stroke-width")) || TABLE_RULE;
    if (element.kind === "line") {
        const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = lengths(element, "x1 y1 x2 y2");
        return [bar([x1, y1], [x2, y2], width)];
    }
    if (element.kind === "polygon") {
        const numbers = geometry.numbersIn(attribute(element, "points"));
        return [polygon(numbers.flatMap((x, i): Point[] => (i % 2 ? [] : [[x, numbers[i + 1] ?? 0]])))];
    }
    const [x = 0, y = 0, wide = 0, high = 0] = lengths(element, "x y width height");
    const corners = box(x, y, wide, high);
    if (attribute(element, "fill") !== "none" && !attribute(element, "data-frame")) return [polygon(corners)];
    return corners.map((corner, i) => bar(corner, corners[(i + 1) % 4] ?? corner, width, width / 2));
}

/** The straight middle of a stretched sign is drawn too long, and cut off by a view box. */
function cutShapes(element: LiteElement, matrix: Matrix, color: Color): Shape[] {
    const [left = 0, low = 0, wide = 0, high = 0] = geometry.numbersIn(attribute(element, "viewBox"));
    const [x = 0, y = 0] = lengths(element, "x y");
    const cut = ([u, v]: Point): Point => [Math.min(Math.max(u - left, 0), wide), Math.min(Math.max(v - low, 0), high)];
    return childShapes(element, geometry.IDENTITY, color).map((shape) => ({
        glyph: RULE,
        color: shape.color,
        matrix: compose(matrix, shift(x, y)),
        paths: shape.paths.map((path) => path.map((point) => cut(apply(shape.matrix, point)))),
    }));
}

function childShapes(element: LiteElement, matrix: Matrix, color: Color): Shape[] {
    return element.children.flatMap((child) => shapesOf(child as LiteElement, matrix, color));
}

function shapesOf(element: LiteElement, around: Matrix, inherited: Color): Shape[] {
    const matrix = compose(around, geometry.parseTransform(attribute(element, "transform")));
    const fill = attribute(element, "fill");
    const color = fill && fill !== "none" ? colorOf(fill) : inherited;
    switch (element.kind) {
        case "g":
            if (attribute(element, "data-mml-node") === "merror") break;
            return childShapes(element, matrix, color);
        case "svg":
            return cutShapes(element, matrix, color);
        case "path": {
            if (!attribute(element, "data-c")) break;
            const glyph = glyphOf(attribute(element, "d"));
            return glyph.paths.length ? [{ ...glyph, color, matrix }] : [];
        }
        case "rect":
        case "line":
        case "polygon":
            return [{ glyph: RULE, color, matrix, paths: rulesOf(element) }];
        case "text":
            throw new Error(`its font has no ${(element.children[0] as { value?: string }).value}`);
    }
    throw new Error("it holds more than letters and rules");
}

export function outlineOf(container: LiteElement): Outline {
    const svg = container.children[0] as LiteElement;
    const [, top, width, total] = geometry.numbersIn(attribute(svg, "viewBox"));
    if (top === undefined || width === undefined || total === undefined) throw new Error("it has no width of its own");
    return { width, height: -top, depth: total + top, shapes: childShapes(svg, geometry.IDENTITY, [0, 0, 0]) };
}
