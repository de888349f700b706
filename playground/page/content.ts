// The tour and the examples, which `tools/content.js` reads when the page is built.

import type { Language, SourceFile } from "./protocol.js";

export interface Content {
  /** The program that the lessons are about. */
  program: SourceFile;
  lessons: Lesson[];
  examples: SourceFile[];
}

export interface Lesson {
  title: string;
  blocks: Block[];
}

export type Block = { kind: "paragraph"; text: Inline[] } | { kind: "trials"; trials: Trial[] };

export interface Inline {
  style: "span" | "code" | "em" | "strong";
  text: string;
}

/** Something to run, with the output that the tests expect. */
export interface Trial {
  language: Language;
  entry: string;
  output: string[];
}

declare const CONTENT: Content;

export const content: Content = CONTENT;
