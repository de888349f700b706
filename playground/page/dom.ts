// Builds the page's elements. Text always goes in as text nodes, so nothing in a program can become markup.

type Child = Node | string;

export function byId<E extends Element>(id: string, kind: new () => E): E {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} called ${id}`);
  return found;
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className !== "") made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, action: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

export function onClick(id: string, action: () => void): HTMLButtonElement {
  const found = byId(id, HTMLButtonElement);
  found.addEventListener("click", action);
  return found;
}

export function shape<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElementTagNameMap[K] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

const ESCAPE = "\u001b";
const STYLES = new Map([
  ["1", "strong"],
  ["2", "faint"],
]);
const COLOURS = ["", "bad", "good", "doubtful", "choice", "keyword", "choice", ""];

/** Shows what the core has coloured for a terminal. */
export function coloured(text: string): DocumentFragment {
  const fragment = document.createDocumentFragment();
  const [plain = "", ...pieces] = text.split(`${ESCAPE}[`);
  fragment.append(plain);
  let classes: string[] = [];
  for (const piece of pieces) {
    const [whole = "", code = ""] = piece.match(/^([\d;]*)m/) ?? [];
    const colour = code.match(/^(?:3|38;5;)(\d+)$/)?.[1];
    const added = colour === undefined ? STYLES.get(code) : COLOURS[Number(colour) % COLOURS.length];
    classes = added === undefined ? [] : [...classes, added];
    const rest = piece.slice(whole.length);
    if (rest !== "") fragment.append(classes.length === 0 ? rest : element("span", classes.join(" "), rest));
  }
  return fragment;
}

/** Shows a sentence whose code stands in backquotes. */
export function withCode(sentence: string): Child[] {
  return sentence.split("`").map((piece, index) => (index % 2 === 0 ? piece : element("code", "", piece)));
}

export function download(name: string, type: string, text: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  // The browser reads the text only after this event.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Shows a message above the panes, in place of the last one. */
export function notify(tone: "note" | "problem", ...children: Child[]): void {
  const notice = byId("notice", HTMLDivElement);
  const close = button("quiet", () => notice.replaceChildren(), "Dismiss");
  notice.replaceChildren(element("div", tone, element("p", "", ...children), close));
}
