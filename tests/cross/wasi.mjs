// Runs a WASI program, which sees the working folder under its own path: node wasi.mjs PROGRAM ARGUMENT...
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { WASI } from "node:wasi";

// With V8's fast calls into WASI, Node.js 20 often crashes at the end of a program that has passed.
setFlagsFromString("--no-turbo-fast-api-calls");

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, preopens: { [process.cwd()]: process.cwd() } });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), wasi.getImportObject());
process.exit(wasi.start(instance));
