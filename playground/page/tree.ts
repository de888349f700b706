// The search tree of the last expression, and the derivations of its results.

import { byId, coloured, download, element, onClick, shape } from "./dom.js";
import { Cancelled, Engine, messageOf } from "./engine.js";
import type { Attempt, Range, Tree, TreeNode, TreeRequest } from "./protocol.js";
import { Viewport, ZOOM_STEP } from "./viewport.js";

/** The room above a node for the label of its edge. */
const EDGE_LABEL_HEIGHT = 19;

const ACTIONS: Record<TreeNode["role"], string> = {
  guess: "show its place in the program",
  failure: "show its place in the program",
  result: "show its derivation",
  cut: "unfold it",
};

interface Surroundings {
  mark: (place: Range | null) => void;
  showDerivation: () => void;
}

export class TreeView {
  private readonly engine = new Engine();
  private readonly picture = byId("tree-picture", SVGGElement);
  private readonly viewport = new Viewport(byId("tree", SVGSVGElement), this.picture);
  private readonly message = byId("tree-message", HTMLPreElement);
  private readonly caption = byId("tree-caption", HTMLDivElement);
  private readonly saveButton = onClick(
    "save-tree",
    () => this.shown && download("tree.svg", "image/svg+xml", this.shown.tree.svg),
  );
  private shown: { request: TreeRequest; tree: Tree } | undefined;

  constructor(private readonly around: Surroundings) {
    onClick("zoom-in", () => this.viewport.zoom(ZOOM_STEP));
    onClick("zoom-out", () => this.viewport.zoom(1 / ZOOM_STEP));
    onClick("zoom-fit", () => this.fit("whole"));
  }

  async show(request: TreeRequest): Promise<void> {
    if ((await this.unfold(request)) !== undefined) this.fit("readable");
  }

  fit(extent: "whole" | "readable"): void {
    this.viewport.fit(this.shown?.tree.nodes[0]?.x ?? 0, extent);
  }

  /** Shows a message in place of a tree. */
  explain(message: Node | string): void {
    this.engine.cancel();
    this.shown = undefined;
    this.saveButton.disabled = true;
    this.picture.replaceChildren();
    this.caption.replaceChildren();
    this.message.replaceChildren(message);
  }

  /** `undefined` if a newer request has replaced this one. */
  private async attempt<T>(start: () => Promise<Attempt<T>>): Promise<Attempt<T> | undefined> {
    this.engine.cancel();
    return start().catch((error) =>
      error instanceof Cancelled ? undefined : { error: `error: ${messageOf(error)}` },
    );
  }

  private async unfold(request: TreeRequest): Promise<Tree | undefined> {
    this.caption.replaceChildren("Unfolding…");
    const outcome = await this.attempt(() => this.engine.call("tree", { tree: request }));
    if (outcome === undefined) return undefined;
    if ("error" in outcome) {
      this.explain(coloured(outcome.error));
      return undefined;
    }
    const tree = outcome.value;
    this.shown = { request, tree };
    this.saveButton.disabled = false;
    this.message.replaceChildren();
    this.caption.replaceChildren(element("code", "", request.expression.trim()), `: ${tree.summary}`);
    const edges = tree.nodes.flatMap((node) =>
      node.children.flatMap((child) => edge(node, tree.nodes[child])),
    );
    this.picture.replaceChildren(
      shape("g", { "aria-hidden": "true" }, ...edges),
      ...tree.nodes.map((node, index) => this.draw(node, index)),
    );
    return tree;
  }

  private draw(node: TreeNode, index: number): SVGGElement {
    const { role, label, detail, x, y, width, height } = node;
    const name = `${node.edge === null ? "" : `${node.edge}: `}${role === label ? "" : `${role} `}${label}`;
    const group = shape(
      "g",
      { class: `node ${role}`, role: "button", tabindex: 0, "aria-label": name, "data-node": index },
      shape("title", {}, `Click to ${ACTIONS[role]}`),
      shape("rect", { x: x - width / 2, y, width, height, rx: role === "guess" ? 12 : 3 }),
      shape("text", { x, y: y + 18 }, label),
      shape("text", { x, y: y + 32, class: "detail" }, detail ?? ""),
    );
    group.addEventListener("click", () => this.activate(node, index));
    group.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      this.activate(node, index);
    });
    group.addEventListener("keyup", (event) => event.key === "Tab" && this.viewport.reveal(group));
    return group;
  }

  private async activate(node: TreeNode, index: number): Promise<void> {
    if (this.shown === undefined) return;
    const { request } = this.shown;
    this.around.mark(node.source);
    if (node.role === "cut") {
      const opened = (await this.unfold({ ...request, opened: [...request.opened, index] }))?.nodes[index];
      // What takes the cut's place stays under the pointer.
      if (opened !== undefined) this.viewport.shift(node.x - opened.x, node.y - opened.y);
      this.picture.querySelector<SVGGElement>(`[data-node="${index}"]`)?.focus({ preventScroll: true });
    } else if (node.role === "result") {
      const outcome = await this.attempt(() => this.engine.call("derive", { tree: request, node: index }));
      if (outcome === undefined) return;
      byId("derivation", HTMLPreElement).replaceChildren(
        coloured("error" in outcome ? outcome.error : outcome.value),
      );
      byId("derivation-caption", HTMLDivElement).replaceChildren(
        "Why ",
        element("code", "", request.expression.trim()),
        " has the result ",
        element("code", "", node.label),
      );
      this.around.showDerivation();
    } else if (node.source === null) {
      this.caption.replaceChildren(
        `This ${node.role} is not in the program's text, but at ${node.detail ?? "no place of its own"}.`,
      );
    }
  }
}

/** A curve that ends above the label of the edge, so that no line crosses a word. */
function edge(parent: TreeNode, child: TreeNode | undefined): SVGElement[] {
  if (child === undefined) return [];
  const [start, end] = [parent.y + parent.height, child.y - EDGE_LABEL_HEIGHT];
  const bend = (start + end) / 2;
  return [
    shape("path", {
      class: "edge",
      d: `M${parent.x} ${start} C${parent.x} ${bend} ${child.x} ${bend} ${child.x} ${end}`,
    }),
    shape("text", { class: "edge-label", x: child.x, y: child.y - 6 }, child.edge ?? ""),
  ];
}
