// The visitor's files and the built-in ones. Nothing that is opened ever takes the place of a file: it gets a name of its own.

import { content } from "./content.js";
import { byId, download, element, notify, onClick } from "./dom.js";
import { type Engine, messageOf } from "./engine.js";
import type { SourceFile } from "./protocol.js";
import type { Store } from "./store.js";

const BUILT_IN = [content.program, ...content.examples];
/** As for the command line. */
const LARGEST_FILE = 16 << 20;

export class Files {
  current: SourceFile;
  private readonly menu = byId("files", HTMLSelectElement);
  private readonly picker = byId("file-picker", HTMLInputElement);
  private readonly deleteButton = onClick("delete", () => this.delete());

  /** `opened` hears of every file that takes the editor, except the first. */
  constructor(
    private readonly store: Store,
    private readonly analyst: Engine,
    private readonly opened: () => void,
  ) {
    const { file: name, isOwn } = store.state;
    const text = isOwn ? store.read(name) : BUILT_IN.find((file) => file.name === name)?.text;
    this.current = text === undefined ? content.program : { name, text };
    if (text === undefined)
      store.update({ file: this.current.name, isOwn: false, origin: this.current.name });
    this.listFiles();

    this.menu.addEventListener("change", () => {
      const [, kind, chosen = ""] = this.menu.value.match(/^(own|built-in):(.*)$/s) ?? [];
      if (kind === "own") this.openOwn(chosen);
      else this.openBuiltIn(chosen);
    });
    this.picker.addEventListener("change", async () => {
      for (const file of [...(this.picker.files ?? [])]) await this.upload(file);
      this.picker.value = "";
    });
    onClick("new", () => this.add({ name: "untitled.cumin", text: "" }));
    onClick("open", () => this.picker.click());
    onClick("save", () => download(this.current.name, "text/plain", this.current.text));
    addEventListener("storage", () => this.listFiles());
    addEventListener("beforeunload", (event) => store.unsaved.size > 0 && event.preventDefault());
  }

  /** Keeps the text of the editor. A built-in file becomes one of the visitor's own with the first change. */
  edit(text: string): void {
    const { isOwn } = this.store.state;
    const stored = this.store.read(this.current.name);
    const isChangedElsewhere = isOwn && stored !== undefined && stored !== this.current.text;
    const name = isOwn && !isChangedElsewhere ? this.current.name : this.freeName(this.current.name);
    if (isChangedElsewhere)
      notify("note", `Another tab has changed ${this.current.name}, so this version is kept as ${name}.`);
    this.current = { name, text };
    this.keep(this.current);
    this.store.update({ file: name, isOwn: true });
    if (!isOwn || isChangedElsewhere) this.listFiles();
  }

  /** Opens a file from outside. Opening the same one twice makes no second copy. */
  add({ name: wanted, text: written }: SourceFile): void {
    const text = written.replace(/\r\n?/g, "\n");
    const printable = wanted.replace(/[\p{C}/\\]/gu, "").slice(-80);
    const typed = /\.(cumin|salt)$/i.test(printable) ? printable : `${printable || "untitled"}.cumin`;
    const name = this.freeName(typed, text);
    this.keep({ name, text });
    this.openOwn(name);
  }

  /** Opens a file by its name, with or without the extension, and says whether there is one. */
  openNamed(written: string): boolean {
    const base = written.replace(/^examples\//, "");
    const isMeant = (name: string) => [base, `${base}.cumin`, `${base}.salt`].includes(name);
    const [own, builtIn] = [this.store.names().find(isMeant), BUILT_IN.find(({ name }) => isMeant(name))];
    if (own !== undefined) this.openOwn(own);
    else if (builtIn !== undefined) this.openBuiltIn(builtIn.name);
    return own !== undefined || builtIn !== undefined;
  }

  openOwn(name: string): void {
    this.show({ name, text: this.store.read(name) ?? "" }, true);
  }

  openBuiltIn(name: string): void {
    this.show(BUILT_IN.find((file) => file.name === name) ?? content.program, false);
  }

  private show(file: SourceFile, isOwn: boolean): void {
    this.current = file;
    this.store.update({ file: file.name, isOwn, origin: isOwn ? "" : file.name });
    this.listFiles();
    this.opened();
  }

  private keep({ name, text }: SourceFile): void {
    if (!this.store.write(name, text)) {
      notify(
        "problem",
        "This browser does not keep the file, because its storage is full or turned off. Use Save to download it.",
      );
    }
  }

  /** The first of `a.cumin`, `a-2.cumin`, … that is free, or that holds `text` already. */
  private freeName(wanted: string, text?: string): string {
    for (let number = 1; ; number += 1) {
      const name = number === 1 ? wanted : wanted.replace(/(\.[^.]*)?$/, `-${number}$1`);
      const stored = this.store.read(name);
      if (stored === undefined || stored === text) return name;
    }
  }

  private async upload(file: File): Promise<void> {
    try {
      if (file.size > LARGEST_FILE) throw new Error("it is larger than 16 MiB");
      const bytes = [...new Uint8Array(await file.arrayBuffer())];
      const decoded = await this.analyst.call("decode", { name: file.name, bytes });
      if ("error" in decoded) throw new Error("it is not a text file");
      this.add({ name: file.name, text: decoded.value });
    } catch (error) {
      notify("problem", `${file.name} cannot be opened: ${messageOf(error)}.`);
    }
  }

  private delete(): void {
    if (!confirm(`Delete ${this.current.name} from this browser?`)) return;
    this.store.remove(this.current.name);
    this.openBuiltIn(this.store.state.origin);
  }

  private listFiles(): void {
    const group = (label: string, kind: string, names: string[]) => {
      const made = element("optgroup", "", ...names.map((name) => new Option(name, `${kind}:${name}`)));
      made.label = label;
      return names.length === 0 ? [] : [made];
    };
    const { isOwn } = this.store.state;
    const own = [...new Set([...this.store.names(), ...(isOwn ? [this.current.name] : [])])];
    this.menu.replaceChildren(
      ...group("Your files", "own", own),
      ...group("The tour", "built-in", [content.program.name]),
      ...group(
        "Examples",
        "built-in",
        content.examples.map(({ name }) => name),
      ),
    );
    this.menu.value = `${isOwn ? "own" : "built-in"}:${this.current.name}`;
    this.deleteButton.hidden = !isOwn;
  }
}
