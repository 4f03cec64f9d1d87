/** What the JSON Schema of specs allows at a place. */

export interface Schema {
    $ref?: string;
    anyOf?: Schema[];
    items?: Schema;
    properties?: Record<string, Schema>;
    additionalProperties?: Schema | boolean;
    enum?: unknown[];
    description?: string;
}

function referent(root: Schema, reference: string): Schema {
    const steps = reference.split("/").slice(1);
    return steps.reduce((at, step) => (at as Record<string, Schema>)[step] ?? {}, root);
}

/** A list counts as its items, so a place is named by keys alone. */
function forms(root: Schema, schema: Schema): Schema[] {
    const inner = [...(schema.anyOf ?? []), schema.items, schema.$ref ? referent(root, schema.$ref) : undefined];
    return [schema, ...inner.flatMap((form) => (form ? forms(root, form) : []))];
}

function formsAt(root: Schema, keys: string[]): Schema[] {
    const member = (form: Schema, key: string) =>
        Object.hasOwn(form.properties ?? {}, key) ? form.properties?.[key] : form.additionalProperties;
    return keys.reduce(
        (outer, key) =>
            outer.flatMap((form) => {
                const inner = member(form, key);
                return typeof inner === "object" ? forms(root, inner) : [];
            }),
        forms(root, root),
    );
}

/** Each with its description. */
export function keysAt(root: Schema, keys: string[]): Map<string, string> {
    const entries = formsAt(root, keys).flatMap((form) => Object.entries(form.properties ?? {}));
    return new Map(entries.reverse().map(([key, schema]) => [key, schema.description ?? ""]));
}

export function valuesAt(root: Schema, keys: string[]): Set<string> {
    return new Set(formsAt(root, keys).flatMap((form) => form.enum?.map(String) ?? []));
}
