// cellspan-offline.html: the whole site, with its wasm and its worker inside.
import { scriptUrl, sources } from "../engine/wasm.js";

sources.module = () => WebAssembly.compile(Uint8Array.from(atob(WASM_BASE64), (char) => char.charCodeAt(0)));
sources.worker = () => scriptUrl(WORKER_SOURCE);
void import("./app.js");
