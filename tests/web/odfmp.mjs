#!/usr/bin/env node
/** The npm package behind as much of the command line as the end-to-end tests of numbers use. */
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { importPackage } from "./support.mjs";

const { render, SpecError } = await importPackage();
const options = {
    format: { type: "string", short: "f" },
    output: { type: "string", short: "o" },
    "time-limit": { type: "string", default: "600" },
};
const { values, positionals } = parseArgs({ options, strict: false });
const formats = (values.format ?? "mp,tex").split(",");
if (formats.includes("png") || Object.keys(values).some((name) => !(name in options)))
    throw new Error("this is beyond the npm package");
const read = (name) => (statSync(name, { throwIfNoEntry: false })?.isFile() ? readFileSync(name) : undefined);

for (const name of positionals)
    try {
        const figure = await render(read(name), read, { name, formats, timeLimit: Number(values["time-limit"]) });
        process.stderr.write(figure.messages.map((message) => message.printed).join(""));
        for (const format of formats)
            if (values.output === "-") process.stdout.write(figure[format]);
            else writeFileSync(values.output ?? name.replace(/\w+$/, format), figure[format]);
    } catch (error) {
        if (!(error instanceof SpecError)) throw error;
        process.stderr.write(error.message);
        process.exitCode = 1;
    }
