import { instantiateSync } from "@assemblyscript/loader";
import { FreshetError } from "../errors.js";
import { sharedMemory } from "./memory.js";

/** Modules are inlined as hexadecimal, which gzips a fifth smaller than base64 because repeats stay aligned. */
function decode(hex: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(hex, "hex");
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(hex.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}

function instantiate(source: string | object): object {
  const memory = sharedMemory();
  try {
    if (typeof source === "string") return instantiateSync(decode(source), { env: { memory } }).instance.exports;
    // An edge sandbox may compile a module in another realm, where the loader would take it for bytes.
    return new WebAssembly.Instance(source, { env: { memory } }).exports;
  } catch (cause) {
    const message =
      `Freshet's WebAssembly did not compile (${cause instanceof Error ? cause.message : cause}). ` +
      "A page with a Content Security Policy needs 'wasm-unsafe-eval' in script-src; an edge bundler needs the " +
      '"workerd" or "edge-light" condition; SIMD needs Chrome 91, Firefox 89 or Safari 16.4.';
    throw new FreshetError("NO_WEBASSEMBLY", message, { cause });
  }
}

/**
 * The exports of a module, compiled when the first of them is read. They then become the object's prototype, so that
 * later calls are direct.
 */
export function link<Exports extends object>(source: string | object): Exports {
  const firstUse: ProxyHandler<object> = {
    get: (_, name) => Reflect.get(Object.setPrototypeOf(kernels, instantiate(source)), name),
  };
  const kernels: Exports = Object.create(new Proxy({}, firstUse));
  return kernels;
}
