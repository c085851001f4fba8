// Runs the WebAssembly build, and answers its two system calls.
import { readFileSync, writeSync } from "node:fs";

const WRITE = 4;
const call = (number, a, b, c) =>
  number === WRITE ? writeSync(a, new Uint8Array(instance.exports.memory.buffer, b, c)) : process.exit(a);
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { system: { call } });
instance.exports._start();
