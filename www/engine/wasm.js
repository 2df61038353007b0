// Where the wasm and the worker come from. Every calculator on a page shares one download.
import init from "#core";

/** The offline page replaces both. */
export const sources = {
  /** @returns {Promise<WebAssembly.Module>} */
  async module() {
    const response = await fetch(new URL("cellspan_bg.wasm", import.meta.url));
    if (!response.ok) throw new Error(`cellspan_bg.wasm could not be fetched (${response.status}).`);
    const streams = response.headers.get("content-type") === "application/wasm";
    return streams ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
  },

  /** @returns {string} */
  worker() {
    const url = new URL("worker.js", import.meta.url);
    // A worker must be of the page's own origin, but may then load a script from another.
    return url.origin === location.origin ? url.href : scriptUrl(`importScripts(${JSON.stringify(url.href)})`);
  },
};

/** @param {string} source */
export const scriptUrl = (source) => URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

/** @type {Promise<WebAssembly.Module> | undefined} */
let loading;

/** Makes the core usable on this thread, and gives its module for workers. */
export function ready() {
  return (loading ??= sources.module().then(async (module) => {
    await init({ module_or_path: module });
    return module;
  }));
}
