/** What bundle.mjs puts into the scripts. The first two are packed as module/packing.ts does. */
declare module "built:odfmp.wasm" {
    const packed: string;
    export default packed;
}

declare module "built:worker.js" {
    const packed: string;
    export default packed;
}

declare module "built:schema.json" {
    const schema: import("./page/schema.ts").Schema;
    export default schema;
}

/** The texts of samples/, by their names. */
declare module "built:samples.json" {
    const samples: Record<string, string>;
    export default samples;
}
