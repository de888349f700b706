// Collects the notices that the licences of the bundled packages and crates ask to go with every copy.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const TARGET = "wasm32-unknown-unknown";

/** @param {string[]} inputs the paths of the files that were bundled */
export function licences(inputs) {
  const packages = new Set(
    inputs.flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  const folders = [
    { name: "The CuMin toolchain", folder: ".." },
    ...[...packages].map((folder) => ({ name: folder.replace("node_modules/", ""), folder })),
    ...crates(),
  ];
  /** @type {Map<string, string[]>} the names under each text */
  const notices = new Map();
  for (const { name, folder } of folders) {
    for (const file of readdirSync(folder, { withFileTypes: true })) {
      if (!file.isFile() || !/^(licen[cs]e|copyright)/i.test(file.name)) continue;
      const text = readFileSync(join(folder, file.name), "utf8").trim();
      notices.set(text, [...(notices.get(text) ?? []), name]);
    }
  }
  return [...notices].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}\n`).join("\n");
}

function crates() {
  const cargo = (/** @type {string} */ line) =>
    execFileSync("cargo", line.split(" "), { encoding: "utf8", maxBuffer: 1 << 26 });
  const linked = cargo(
    `tree --locked --package cumin-playground --target ${TARGET} --edges normal,no-proc-macro --prefix none`,
  ).split(/\r?\n/);
  /** @type {{ packages: { name: string, version: string, manifest_path: string }[] }} */
  const { packages } = JSON.parse(cargo(`metadata --locked --format-version 1 --filter-platform ${TARGET}`));
  return packages
    .filter(({ name, version }) => linked.includes(`${name} v${version}`))
    .map(({ name, manifest_path }) => ({ name, folder: dirname(manifest_path) }));
}
