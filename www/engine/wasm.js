// Where the wasm and the worker come from. Every calculator on a page shares the downloads.
//
// `#core` is a small wasm with what the first view needs. `#full` has everything, built for
// speed, and is fetched only for the worker, the other views and SVG export.
import init from "#core";

/** The offline page replaces both. */
export const sources = {
  /** @param {boolean} isFull @returns {Promise<WebAssembly.Module>} */
  async module(isFull) {
    const url = isFull ? new URL("cellspan_bg.wasm", import.meta.url) : new URL("first-view.wasm", import.meta.url);
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url} could not be fetched (${response.status}).`);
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

/**
 * Shares one attempt among all callers, and tries again after one that failed.
 * @template T @param {() => Promise<T>} load
 */
function once(load) {
  /** @type {Promise<T> | undefined} */
  let attempt;
  return () =>
    (attempt ??= load().catch((error) => {
      attempt = undefined;
      throw error;
    }));
}

/** Makes `#core` usable on this thread. */
export const ready = once(async () => init({ module_or_path: await sources.module(false) }));

export const fullModule = once(() => sources.module(true));

/** The full wasm's functions, usable on this thread. */
export const full = once(async () => {
  const [bindings, module] = await Promise.all([import("#full"), fullModule()]);
  await bindings.default({ module_or_path: module });
  return bindings;
});
