// Reads the tour from the tutorial, and the examples from their folder.
//
// Each `##` section of the tutorial is a lesson. Its `console` blocks must be REPL sessions, whose entries become
// buttons. What stands between `<!-- terminal -->` and `<!-- /terminal -->` is left out, and the text of a comment
// `<!-- page: … -->` is shown.

import { readdirSync, readFileSync } from "node:fs";
import { marked } from "marked";

/** @import { Block, Content, Inline, Lesson, Trial } from "../page/content.js" */
/** @import { Token } from "marked" */

const root = new URL("../../", import.meta.url);

/** @returns {Content} */
export function content() {
  const read = (/** @type {string} */ path) =>
    readFileSync(new URL(path, root), "utf8").replaceAll("\r\n", "\n");
  const tutorial = read("docs/tutorial.md");
  const [, name, text] = tutorial.match(/^```cumin (\S+)\n(.*?)^```/ms) ?? [];
  if (name === undefined || text === undefined) throw new Error("the tutorial has no program");
  const examples = readdirSync(new URL("examples", root)).filter((file) => /\.(cumin|salt)$/.test(file));
  return {
    program: { name, text },
    lessons: lessons(tutorial),
    examples: examples.sort().map((file) => ({ name: file, text: read(`examples/${file}`) })),
  };
}

/** @param {string} tutorial */
function lessons(tutorial) {
  const forThePage = tutorial
    .replace(/<!-- terminal -->.*?<!-- \/terminal -->/gs, "")
    .replace(/<!-- page:\s*(.*?)-->/gs, "$1");
  /** @type {Lesson[]} */
  const all = [];
  for (const token of marked.lexer(forThePage)) {
    if (token.type === "heading" && token.depth === 2) all.push({ title: token.text, blocks: [] });
    else all.at(-1)?.blocks.push(...blocks(token));
  }
  return all;
}

/** @param {Token} token @returns {Block[]} */
function blocks(token) {
  if (token.type === "space") return [];
  if (token.type === "paragraph") return [{ kind: "paragraph", text: (token.tokens ?? []).map(inline) }];
  if (token.type === "code" && token.lang === "console")
    return [{ kind: "trials", trials: trials(token.text) }];
  throw new Error(`the tour cannot show this part of the tutorial:\n${token.raw}`);
}

/** @param {Token} token @returns {Inline} */
function inline(token) {
  const style =
    token.type === "codespan"
      ? "code"
      : token.type === "em"
        ? "em"
        : token.type === "strong"
          ? "strong"
          : "span";
  return { style, text: "text" in token ? token.text : token.raw };
}

/** @param {string} transcript @returns {Trial[]} */
function trials(transcript) {
  const [head = "", ...entries] = transcript.split("\n> ");
  const language = head.startsWith("$ salt ") ? "salt" : "cumin";
  if (entries.length === 0)
    throw new Error(`the tour cannot run this, since it is no REPL session:\n${transcript}`);
  return entries.map((text) => {
    const [entry = "", ...output] = text.split("\n");
    return { language, entry, output };
  });
}
