// What the browser keeps between visits. docs/playground.md describes the format, which later releases must go on reading.

import { LANGUAGES, type Language, LEVELS, type Level } from "./protocol.js";

const STATE_KEY = "cumin-playground/1/state";
const FILE_PREFIX = "cumin-playground/1/file/";

export const THEMES = ["system", "light", "dark"] as const;

export interface State {
  /** The open file. It is one of the visitor's own if `isOwn`, and else it is built in. */
  file: string;
  isOwn: boolean;
  /** The built-in file that it is, or that it started as. */
  origin: string;
  settings: string;
  cuminDefinitions: string[];
  saltDefinitions: string[];
  history: string[];
  language: Language;
  level: Level;
  lesson: number;
  showsTour: boolean;
  theme: (typeof THEMES)[number];
}

/** The fields of a JSON object, each with a default for when it is missing or of another type. */
export class Fields {
  private readonly fields: Map<string, unknown>;

  constructor(parsed: unknown) {
    this.fields = new Map(typeof parsed === "object" && parsed !== null ? Object.entries(parsed) : []);
  }

  text(key: string): string | undefined {
    const value = this.fields.get(key);
    return typeof value === "string" ? value : undefined;
  }

  texts(key: string): string[] {
    const value = this.fields.get(key);
    return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
  }

  oneOf<T>(key: string, choices: readonly T[], otherwise: T): T {
    return choices.find((choice) => choice === this.fields.get(key)) ?? otherwise;
  }

  count(key: string): number {
    const value = this.fields.get(key);
    return typeof value === "number" && Number.isInteger(value) ? value : 0;
  }
}

export class Store {
  state: Readonly<State>;
  /** The files that the browser refused to keep. They last as long as the page. */
  readonly unsaved = new Map<string, string>();

  constructor() {
    const fields = new Fields(attempt(() => JSON.parse(localStorage.getItem(STATE_KEY) ?? "null")));
    this.state = {
      file: fields.text("file") ?? "",
      isOwn: fields.oneOf("isOwn", [true], false),
      origin: fields.text("origin") ?? "",
      settings: fields.text("settings") ?? "",
      cuminDefinitions: fields.texts("cuminDefinitions"),
      saltDefinitions: fields.texts("saltDefinitions"),
      history: fields.texts("history"),
      language: fields.oneOf("language", LANGUAGES, "cumin"),
      level: fields.oneOf("level", LEVELS, "simplified"),
      lesson: fields.count("lesson"),
      showsTour: fields.oneOf("showsTour", [false], true),
      theme: fields.oneOf("theme", THEMES, "system"),
    };
  }

  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    attempt(() => localStorage.setItem(STATE_KEY, JSON.stringify(this.state)));
  }

  names(): string[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const stored = keys
      .filter((key) => key.startsWith(FILE_PREFIX))
      .map((key) => key.slice(FILE_PREFIX.length));
    return [...new Set([...stored, ...this.unsaved.keys()])].sort();
  }

  read(name: string): string | undefined {
    return this.unsaved.get(name) ?? attempt(() => localStorage.getItem(FILE_PREFIX + name)) ?? undefined;
  }

  /** Says whether the text will survive a reload. */
  write(name: string, text: string): boolean {
    try {
      localStorage.setItem(FILE_PREFIX + name, text);
      this.unsaved.delete(name);
      return true;
    } catch {
      this.unsaved.set(name, text);
      return false;
    }
  }

  remove(name: string): void {
    this.unsaved.delete(name);
    attempt(() => localStorage.removeItem(FILE_PREFIX + name));
  }
}

/** A browser may forbid storage, and what it holds may be damaged. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
