import { readFileSync } from "node:fs";
import init from "../dist/cellspan.js";

/** A fresh start of the release wasm; gives its memory. */
export const start = async () => (await init({ module_or_path: readFileSync("dist/cellspan_bg.wasm") })).memory;

/**
 * The best of several runs, after the engine has had time to optimise.
 * @template T @param {() => T} work @param {number} [runs]
 */
export function time(work, runs = 7) {
  let [ms, answer] = [Infinity, work()];
  for (let run = 0, end = performance.now() + 500; run < runs || performance.now() < end; run++) {
    const begin = performance.now();
    answer = work();
    ms = Math.min(ms, performance.now() - begin);
  }
  return { ms, answer };
}

/** @param {number} found @param {number} expected @param {number} tolerance @param {string} what */
export function agree(found, expected, tolerance, what) {
  if (!(Math.abs(found / expected - 1) <= tolerance))
    throw new Error(`${what}: ${found} against the peer's ${expected}`);
}

/** @param {number} value */
export const short = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });

/** @param {...string} cells */
export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** @param {string} work @param {number} ours @param {string} peer @param {number} theirs @param {string} target */
export const faster = (work, ours, peer, theirs, target) =>
  row(work, `${short(ours)} ms`, `${peer}: ${short(theirs)} ms`, `${short(theirs / ours)}× faster`, target);

/** @type {typeof faster} */
export const within = (work, ours, peer, theirs, target) =>
  row(work, `${short(ours)} ms`, `${peer}: ${short(theirs)} ms`, `${short(ours / theirs)}× the time`, target);

/** A seeded generator of numbers in [0, 1). @param {number} seed */
export const random = (seed) => () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
