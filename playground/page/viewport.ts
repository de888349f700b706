// Pans and zooms a picture: by dragging, the wheel, two fingers, or the keyboard.

interface Point {
  x: number;
  y: number;
}

const MARGIN = 16;
const SCALES = { least: 0.05, readable: 0.65, natural: 1.15, most: 4 };
/** A pointer that moves less than this many pixels clicks. */
const SLACK = 4;
const KEY_STEP = 60;
export const ZOOM_STEP = 1.3;

export class Viewport {
  private origin: Point = { x: 0, y: 0 };
  private scale = 1;
  private readonly pointers = new Map<number, Point>();
  private dragged = 0;

  constructor(
    private readonly frame: SVGSVGElement,
    private readonly picture: SVGGElement,
  ) {
    frame.addEventListener("pointerdown", (event) => {
      this.pointers.set(event.pointerId, this.pointOf(event));
      this.dragged = 0;
    });
    frame.addEventListener("pointermove", (event) => this.drag(event));
    for (const end of ["pointerup", "pointercancel"] as const) {
      addEventListener(end, (event) => this.pointers.delete(event.pointerId));
    }
    frame.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        this.zoom(ZOOM_STEP ** (-Math.max(-100, Math.min(100, event.deltaY)) / 150), this.pointOf(event));
      },
      { passive: false },
    );
    frame.addEventListener("keydown", (event) => this.press(event));
  }

  /** Shows the whole picture, or its top around `centre` if the whole could not be read and `whole` is not asked for. */
  fit(centre: number, extent: "whole" | "readable"): void {
    const [box, { width, height }] = [this.picture.getBBox(), this.frame.getBoundingClientRect()];
    if (width === 0 || box.width === 0) return;
    const fitting = Math.min(
      (width - 2 * MARGIN) / box.width,
      (height - 2 * MARGIN) / box.height,
      SCALES.natural,
    );
    this.scale = Math.max(fitting, extent === "whole" ? SCALES.least : SCALES.readable);
    const middle = box.width * this.scale <= width ? box.x + box.width / 2 : centre;
    this.origin = { x: width / 2 - middle * this.scale, y: MARGIN - box.y * this.scale };
    this.pan(0, 0);
  }

  zoom(factor: number, around?: Point): void {
    const { width, height } = this.frame.getBoundingClientRect();
    const { x, y } = around ?? { x: width / 2, y: height / 2 };
    const scale = Math.max(SCALES.least, Math.min(SCALES.most, this.scale * factor));
    const change = scale / this.scale;
    this.scale = scale;
    this.pan((x - this.origin.x) * (1 - change), (y - this.origin.y) * (1 - change));
  }

  /** Moves the picture by so many of its own units. */
  shift(x: number, y: number): void {
    this.pan(x * this.scale, y * this.scale);
  }

  reveal(part: Element): void {
    const [inner, outer] = [part.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    const by = (before: number, after: number) => Math.max(0, before + MARGIN) || Math.min(0, after - MARGIN);
    this.pan(
      by(outer.left - inner.left, outer.right - inner.right),
      by(outer.top - inner.top, outer.bottom - inner.bottom),
    );
  }

  private pan(x: number, y: number): void {
    this.origin = { x: this.origin.x + x, y: this.origin.y + y };
    this.picture.setAttribute(
      "transform",
      `translate(${this.origin.x} ${this.origin.y}) scale(${this.scale})`,
    );
  }

  private pointOf(event: MouseEvent): Point {
    const { left, top } = this.frame.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  private drag(event: PointerEvent): void {
    const [before, now] = [this.pointers.get(event.pointerId), this.pointOf(event)];
    if (before === undefined) return;
    const distance = (from: Point, to: Point) => Math.hypot(from.x - to.x, from.y - to.y);
    this.dragged += distance(before, now);
    // The click that ends a drag then goes to the frame, and not to a node.
    if (this.dragged > SLACK) this.frame.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other === undefined) this.pan(now.x - before.x, now.y - before.y);
    else this.zoom(distance(now, other) / Math.max(1, distance(before, other)), other);
  }

  private press(event: KeyboardEvent): void {
    const actions: Record<string, () => void> = {
      ArrowLeft: () => this.pan(KEY_STEP, 0),
      ArrowRight: () => this.pan(-KEY_STEP, 0),
      ArrowUp: () => this.pan(0, KEY_STEP),
      ArrowDown: () => this.pan(0, -KEY_STEP),
      "+": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
    };
    const action = actions[event.key];
    if (action === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
