// Prints the browser settings for wasm-bindgen-test-runner.
const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"];
// Chromium refuses to start its sandbox as root.
if (process.getuid?.() === 0) args.push("--no-sandbox");
console.log(JSON.stringify({ "goog:chromeOptions": { args, binary: process.env.CHROMIUM } }));
