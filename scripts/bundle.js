// Trunk's last step. Trunk has built the full wasm; this builds the first view's, and bundles www/.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const out = process.env.TRUNK_STAGING_DIR ?? "dist";
/** @param {string} name */
const at = (name) => join(out, name);

/** @param {string} command */
const run = (command, /** @type {string[]} */ ...more) => {
  const [program, ...words] = command.split(" ");
  return execFileSync(program, [...words, ...more], { stdio: ["ignore", "pipe", "inherit"], encoding: "utf8" });
};

// The generated bindings also export what only the page uses, so they are not shipped as they are.
mkdirSync("target/bindings", { recursive: true });
for (const ending of ["js", "d.ts"]) {
  copyFileSync(at(`cellspan.${ending}`), `target/bindings/full.${ending}`);
}
rmSync(at("cellspan_bg.wasm.d.ts"), { force: true });

const targets = JSON.parse(run("cargo metadata --format-version 1 --no-deps")).target_directory;
run("cargo build --lib --target wasm32-unknown-unknown --profile first-view --features first-view");
run(
  "wasm-bindgen --target web --out-dir target/bindings --out-name core --remove-name-section --remove-producers-section",
  join(targets, "wasm32-unknown-unknown/first-view/cellspan.wasm"),
);
copyFileSync("target/bindings/core_bg.wasm", at("first-view.wasm"));
// Bundlers follow the bindings' default address, so it must name the file as it is shipped.
const bindings = readFileSync("target/bindings/core.js", "utf8");
writeFileSync("target/bindings/core.js", bindings.replaceAll("core_bg.wasm", "first-view.wasm"));

/** @type {import("esbuild").Plugin} */
const cssAsText = {
  name: "css-as-text",
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const css = await build({ entryPoints: [path], bundle: true, minify: true, write: false });
      return { contents: css.outputFiles[0].text, loader: "text" };
    });
  },
};

/** @type {import("esbuild").BuildOptions} */
const common = {
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  charset: "utf8",
  loader: { ".csv": "text" },
  alias: { "#core": "./target/bindings/core.js", "#full": "./target/bindings/full.js" },
  plugins: [cssAsText],
  logOverride: { "empty-import-meta": "silent" },
};

await build({ ...common, entryPoints: ["www/api/index.js"], outfile: at("cellspan.js"), minify: false });
copyFileSync("www/api/cellspan.d.ts", at("cellspan.d.ts"));
writeFileSync(at("package.json"), '{ "type": "module" }\n');
await build({ ...common, entryPoints: ["www/engine/worker.js"], outfile: at("worker.js"), format: "iife" });
await build({
  ...common,
  entryPoints: { app: "www/site/app.js", embed: "www/embed.js", frame: "www/site/frame.js" },
  outdir: out,
  splitting: true,
  chunkNames: "part-[hash]",
});

const page = readFileSync(at("index.html"), "utf8");
const script = /<script type="module" src="app.js"><\/script>/;
writeFileSync(at("embed.html"), page.replace("app.js", "frame.js"));

// A page opened from a file can fetch nothing, so this one carries the full wasm, for every view, and its worker.
const offline = await build({
  ...common,
  entryPoints: ["www/site/offline.js"],
  format: "iife",
  write: false,
  alias: { "#core": "./target/bindings/full.js", "#full": "./target/bindings/full.js" },
  define: {
    WASM_BASE64: JSON.stringify(readFileSync(at("cellspan_bg.wasm")).toString("base64")),
    WORKER_SOURCE: JSON.stringify(readFileSync(at("worker.js"), "utf8")),
  },
});
const inline = offline.outputFiles[0].text.replaceAll("</script", "<\\/script").replaceAll("<!--", "\\x3C!--");
writeFileSync(
  at("cellspan-offline.html"),
  page.replace(script, () => `<script type="module">${inline}</script>`),
);
