// Links that hold a program. docs/playground.md describes the format, which later releases must go on reading.

import { LANGUAGES, type Language, LEVELS, type Level } from "./protocol.js";
import { Fields } from "./store.js";

const VERSION = 1;
/** In characters. Longer links do not get through every browser and mail program. */
const LONGEST_LINK = 60_000;
/** In bytes. A short link could unpack to far more than the page can hold. */
const LARGEST_CONTENT = 2 << 20;

const TOO_LARGE = "holds more than a link may; send the program as a file instead";
const DAMAGED = "is damaged, perhaps because it was cut short when it was copied";

export interface Shared {
  name: string;
  program: string;
  expression: string;
  settings: string;
  definitions: string[];
  language: Language;
  level: Level;
}

/** Its message goes on from "This link". */
export class LinkError extends Error {}

/** The fragment, without its `#`. */
export async function encode(shared: Shared): Promise<string> {
  const json = new Blob([JSON.stringify(shared)]);
  if (json.size > LARGEST_CONTENT) throw new LinkError(TOO_LARGE);
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (fragment.length > LONGEST_LINK) throw new LinkError(TOO_LARGE);
  return fragment;
}

export async function decode(fragment: string): Promise<Shared> {
  if (fragment.length > LONGEST_LINK) throw new LinkError(TOO_LARGE);
  // A sentence may have left its full stop or its bracket on the link.
  const [, version, payload = ""] = fragment.match(/^v(\d+)\.([\w-]*)[.,;)]*$/) ?? [];
  if (Number(version) > VERSION) throw new LinkError("comes from a newer version of the playground");
  if (Number(version) !== VERSION) throw new LinkError(DAMAGED);
  const fields = new Fields(
    await unpack(payload).catch((error) => {
      throw error instanceof LinkError ? error : new LinkError(DAMAGED);
    }),
  );
  const program = fields.text("program");
  if (program === undefined) throw new LinkError(DAMAGED);
  return {
    name: fields.text("name") ?? "shared.cumin",
    program,
    expression: fields.text("expression") ?? "",
    settings: fields.text("settings") ?? "",
    definitions: fields.texts("definitions"),
    language: fields.oneOf("language", LANGUAGES, "cumin"),
    level: fields.oneOf("level", LEVELS, "simplified"),
  };
}

async function unpack(payload: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), (char) =>
    char.charCodeAt(0),
  );
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > LARGEST_CONTENT) throw new LinkError(TOO_LARGE);
    chunks.push(chunk.value);
  }
  return JSON.parse(await new Blob(chunks).text());
}
