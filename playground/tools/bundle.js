// Puts the page, its worker and the module into `dist/`.

import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { content } from "./content.js";
import { licences } from "./licences.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const { metafile } = await build({
  entryPoints: ["page/main.ts", "page/worker.ts", "page/style.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome111", "firefox121", "safari16.4"],
  define: { CONTENT: JSON.stringify(content()) },
  metafile: true,
});
copyFileSync("page/index.html", "dist/index.html");
copyFileSync("generated/engine_bg.wasm", "dist/engine.wasm");
writeFileSync("dist/licences.txt", licences(Object.keys(metafile.inputs)));
