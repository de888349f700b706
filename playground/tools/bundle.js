// Puts the page, its worker and the module into `dist/`.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { content } from "./content.js";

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

// The licences of the bundled packages ask that their notices go with every copy.
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
);
const notices = ["..", ...packages].flatMap((folder) => {
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  const name = folder === ".." ? "The CuMin toolchain" : folder.replace("node_modules/", "");
  return files.map((file) => `${name}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`);
});
writeFileSync("dist/licences.txt", notices.join("\n\n"));
