// The lessons, one at a time.

import { type Block, content, type Trial } from "./content.js";
import { button, byId, element, onClick } from "./dom.js";
import type { Store } from "./store.js";

export class Tour {
  private readonly toggle = onClick("tour-toggle", () =>
    this.turnTo(this.store.state.lesson, !this.store.state.showsTour),
  );
  private readonly back = onClick("lesson-back", () => this.turnTo(this.store.state.lesson - 1));
  private readonly next = onClick("lesson-next", () => this.turnTo(this.store.state.lesson + 1));
  private readonly menu = byId("lessons", HTMLSelectElement);

  constructor(
    private readonly store: Store,
    private readonly run: (trial: Trial) => void,
  ) {
    this.menu.append(...content.lessons.map(({ title }, index) => new Option(`${index + 1}. ${title}`)));
    this.menu.addEventListener("change", () => this.turnTo(this.menu.selectedIndex));
    this.turnTo(store.state.lesson, store.state.showsTour);
  }

  hide(): void {
    this.turnTo(this.store.state.lesson, false);
  }

  private turnTo(wanted: number, showsTour = true): void {
    const lesson = Math.max(0, Math.min(content.lessons.length - 1, wanted));
    this.store.update({ lesson, showsTour });
    byId("tour", HTMLElement).hidden = !showsTour;
    this.toggle.setAttribute("aria-pressed", String(showsTour));
    this.menu.selectedIndex = lesson;
    this.back.disabled = lesson === 0;
    this.next.disabled = lesson === content.lessons.length - 1;
    const body = byId("lesson", HTMLDivElement);
    const { title, blocks } = content.lessons[lesson] ?? { title: "", blocks: [] };
    body.replaceChildren(element("h2", "", title), ...blocks.map((block) => this.draw(block)));
    body.scrollTop = 0;
  }

  private draw(block: Block): HTMLElement {
    if (block.kind === "paragraph")
      return element("p", "", ...block.text.map(({ style, text }) => element(style, "", text)));
    return element(
      "div",
      "trials",
      ...block.trials.map((trial) => button("trial", () => this.run(trial), trial.entry)),
    );
  }
}
