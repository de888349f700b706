// Serves `dist/` on this machine only: `npm run serve [-- PORT]`.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";

const dist = new URL("../dist/", import.meta.url);
const TYPES = new Map([
  [".html", "text/html"],
  [".js", "text/javascript"],
  [".css", "text/css"],
  [".wasm", "application/wasm"],
]);

/**
 * @param {number} port 0 for any that is free
 * @param {string} folder the path of the page, with a slash at both ends
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(port, folder = "/") {
  const server = createServer((request, response) => {
    const path = (request.url ?? "").replace(/\?.*/, "");
    const name = readdirSync(dist).find(
      (file) => folder + file === (path === folder ? `${folder}index.html` : path),
    );
    if (name === undefined) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "content-type": TYPES.get(extname(name)) ?? "text/plain" })
        .end(readFileSync(new URL(name, dist)));
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({
        url: `http://127.0.0.1:${address.port}${folder}`,
        close: () => server.close().closeAllConnections(),
      });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await serve(Number(process.argv[2] ?? 8000));
  console.log(`The playground is at ${url} (Ctrl+C stops).`);
}
