// Highlighting for both languages. It runs at each key, so it does not wait for the module.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const KEYWORD = /^(?:case|of|let|in|free|failed|unknown|forall)$/;

interface State {
  /** How many block comments are open. */
  depth: number;
}

function token(stream: StringStream, state: State): string | null {
  if (state.depth > 0 || stream.match("{-", false)) return blockComment(stream, state);
  if (stream.match(/^--.*/)) return "comment";
  if (stream.sol() && stream.match(/^:[a-z?]+/)) return "meta";
  if (stream.eatSpace()) return null;
  if (stream.match(/^(?:0x[\da-f]+|0o[0-7]+|\d+)/i)) return "number";
  if (stream.match(/^[∀λ]/)) return "keyword";
  if (stream.match(/^[\p{L}_][\p{L}\p{M}\p{N}_']*/u)) {
    const word = stream.current();
    const startsLine = stream.string.slice(0, stream.start).trim() === "";
    if (KEYWORD.test(word) || (word === "data" && startsLine)) return "keyword";
    return /^[\p{Lu}\p{Lt}]/u.test(word) ? "typeName" : null;
  }
  stream.next();
  return null;
}

function blockComment(stream: StringStream, state: State): string {
  do {
    if (stream.match("{-")) state.depth += 1;
    else if (stream.match("-}")) state.depth -= 1;
    else stream.next();
  } while (state.depth > 0 && !stream.eol());
  return "comment";
}

export const syntax: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({ depth: 0 }),
    token,
    languageData: { commentTokens: { line: "--" }, wordChars: "'" },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, class: "keyword" },
      { tag: tags.typeName, class: "choice" },
      { tag: tags.number, class: "good" },
      { tag: tags.comment, class: "faint" },
      { tag: tags.meta, class: "strong" },
    ]),
  ),
];
