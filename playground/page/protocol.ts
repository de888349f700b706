// The requests that the module answers. `engine/src/lib.rs` has the same types in Rust.
// A text called `output` or `error` is coloured with ANSI escapes.

export const LANGUAGES = ["cumin", "salt"] as const;
export type Language = (typeof LANGUAGES)[number];

export const LEVELS = ["literal", "simplified", "tightened"] as const;
export type Level = (typeof LEVELS)[number];

export interface SourceFile {
  name: string;
  text: string;
}

export function languageOf(file: SourceFile): Language {
  return file.name.toLowerCase().endsWith(".salt") ? "salt" : "cumin";
}

export interface Range {
  from: number;
  to: number;
}

export type Attempt<T> = { value: T } | { error: string };

export interface Context {
  file: SourceFile;
  settings: string;
  definitions: string[];
}

export interface Verdict {
  name: string;
  at: number;
  verdict: string;
  reason: string;
  type: string;
}

export type Sequel =
  | { kind: "nothing" }
  | { kind: "search"; expression: string }
  | { kind: "load"; name: string }
  | { kind: "edit"; line: number | null };

export type Slice = { output: string; results: number } & (
  | { state: "working"; progress: string; advice: string | null }
  | { state: "paused" }
  | { state: "ended"; end: string }
);

export interface TreeRequest {
  context: Context;
  expression: string;
  opened: number[];
}

export interface TreeNode {
  role: "guess" | "result" | "failure" | "cut";
  label: string;
  detail: string | null;
  edge: string | null;
  children: number[];
  /** The middle of the top side. */
  x: number;
  y: number;
  width: number;
  height: number;
  source: Range | null;
}

export interface Tree {
  nodes: TreeNode[];
  summary: string;
  svg: string;
}

/** Each method with its parameters and its response. */
export interface Methods {
  decode: [{ name: string; bytes: number[] }, Attempt<string>];
  problems: [{ file: SourceFile }, (Range & { severity: "error" | "warning" | "note"; message: string })[]];
  hover: [
    { file: SourceFile; at: number },
    (Range & { code: string; remarks: string[]; function: string | null }) | null,
  ];
  complete: [{ file: SourceFile; at: number }, { label: string; type: string; detail: string }[]];
  completeEntry: [{ file: SourceFile; typed: string }, { from: number; words: string[] }];
  format: [{ file: SourceFile }, string | null];
  verdicts: [{ file: SourceFile }, Verdict[]];
  translate: [{ file: SourceFile; level: Level }, Attempt<string>];
  split: [{ file: SourceFile; text: string }, { entries: string[]; goesOn: boolean }];
  run: [
    { context: Context; entry: string },
    { output: string; settings: string; definitions: string[]; next: Sequel },
  ];
  advance: [{ results: number }, Slice];
  stop: [Record<string, never>, Slice];
  tree: [{ tree: TreeRequest }, Attempt<Tree>];
  derive: [{ tree: TreeRequest; node: number }, Attempt<string>];
}

/** A worker gets the module first, and then requests in JSON. */
export type ToWorker = WebAssembly.Module | string;

/** After a crash, the worker is of no more use. */
export type FromWorker = { response: string } | { crash: string };
