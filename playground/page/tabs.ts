// The tabs of the upper right pane.

import { byId } from "./dom.js";

export const TABS = ["tree", "salt", "derivation"] as const;
export type Tab = (typeof TABS)[number];

const STEPS: Record<string, number> = { ArrowLeft: TABS.length - 1, ArrowRight: 1 };

export class Tabs {
  current: Tab = "tree";

  constructor(private readonly changed: (tab: Tab) => void) {
    for (const [index, tab] of TABS.entries()) {
      header(tab).addEventListener("click", () => this.select(tab));
      header(tab).addEventListener("keydown", ({ key }) => {
        const step = STEPS[key];
        if (step !== undefined) this.focus(TABS[(index + step) % TABS.length] ?? tab);
      });
    }
  }

  select(chosen: Tab): void {
    this.current = chosen;
    for (const tab of TABS) {
      header(tab).setAttribute("aria-selected", String(tab === chosen));
      header(tab).tabIndex = tab === chosen ? 0 : -1;
      byId(`${tab}-panel`, HTMLDivElement).hidden = tab !== chosen;
    }
    this.changed(chosen);
  }

  focus(tab: Tab): void {
    this.select(tab);
    header(tab).focus();
  }
}

function header(tab: Tab): HTMLButtonElement {
  return byId(`${tab}-tab`, HTMLButtonElement);
}
