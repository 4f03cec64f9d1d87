/**
 * The npm package behind as much of the command line as the end-to-end tests of numbers use. Each line of input is
 * a command, as JSON, and each line of output what came of it: null if the package lacks an option or a format.
 */
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { importPackage } from "./support.mjs";

const { render, SpecError } = await importPackage();
const options = {
    format: { type: "string", short: "f", default: "mp,tex" },
    output: { type: "string", short: "o" },
    "time-limit": { type: "string", default: "600" },
};
const read = (name) => (statSync(name, { throwIfNoEntry: false })?.isFile() ? readFileSync(name) : undefined);

async function run(args) {
    const { values, positionals } = parseArgs({ args, options, strict: false });
    const formats = values.format.split(",");
    if (formats.includes("png") || Object.keys(values).some((name) => !(name in options))) return null;
    const done = { returncode: 0, stdout: "", stderr: "" };
    for (const name of positionals)
        try {
            const figure = await render(read(name), read, { name, formats, timeLimit: Number(values["time-limit"]) });
            done.stderr += figure.messages.map((message) => message.printed).join("");
            for (const format of formats)
                if (values.output === "-") done.stdout += figure[format];
                else writeFileSync(values.output ?? name.replace(/\w+$/, format), figure[format]);
        } catch (error) {
            done.stderr += error.message;
            done.returncode = error instanceof SpecError ? 1 : 70;
        }
    return done;
}

for await (const line of createInterface({ input: process.stdin })) {
    const { folder, words } = JSON.parse(line);
    process.chdir(folder);
    console.log(JSON.stringify(await run(words)));
}
