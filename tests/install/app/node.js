import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import init, { fit, lifetime } from "cellspan";

await init({ module_or_path: readFileSync(new URL(import.meta.resolve("cellspan/cellspan_bg.wasm"))) });
const { model } = fit("peukert", [{ current: 10, lifetime: 20 }], { exponent: 1.2 });
assert.equal(model.b, 1.2);
assert.equal(lifetime(model, { steps: [{ current: 5 }] }).hours?.toFixed(1), "45.9");
// @ts-expect-error The types must know that there is no such model.
assert.throws(() => fit("magic", []), { code: "invalid-model" });
