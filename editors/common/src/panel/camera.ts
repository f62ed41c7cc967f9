// Pan and zoom.
import { select, type Selection } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from "d3-zoom";
import type { Size } from "./layout";

const MARGIN = 8;
const ZOOM_FACTOR = 1.3;
const MIN_SCALE = 0.02;
const MAX_FITTED_SCALE = 1.25;
/** A set is then 10 pixels high. */
export const MIN_READABLE_SCALE = 0.83;

/** The scale at which all of `picture` shows in `view`. */
export function scaleToFit(picture: Size, view: Size): number {
  return Math.min(
    (view.width - 2 * MARGIN) / picture.width,
    (view.height - 2 * MARGIN) / picture.height,
  );
}

export class Camera {
  /** Until the user moves the picture, it is framed anew whenever it or the panel changes. */
  movedByUser = false;

  private readonly surface: Selection<SVGSVGElement, unknown, null, undefined>;
  private readonly behavior = zoom<SVGSVGElement, unknown>()
    .scaleExtent([MIN_SCALE, 4])
    .clickDistance(4)
    // As in a document, the wheel scrolls, and zooms only with Ctrl, which a pinch also reports.
    .filter((event: MouseEvent) => (event.type === "wheel" ? event.ctrlKey : !event.button))
    .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.viewport.setAttribute("transform", event.transform.toString());
      if (event.sourceEvent) this.movedByUser = true;
    });

  constructor(
    private readonly canvas: SVGSVGElement,
    private readonly viewport: SVGGElement,
  ) {
    this.surface = select(canvas);
    this.surface.call(this.behavior).on("dblclick.zoom", null);
    const scroll = (event: WheelEvent): void => {
      event.preventDefault();
      if (!event.ctrlKey) this.pan(-event.deltaX, -event.deltaY);
    };
    canvas.addEventListener("wheel", scroll, { passive: false });
  }

  zoom(direction: 1 | -1): void {
    this.movedByUser = true;
    this.behavior.scaleBy(this.surface, ZOOM_FACTOR ** direction);
  }

  pan(right: number, down: number): void {
    this.movedByUser = true;
    this.shift(right, down);
  }

  showAll(): void {
    this.movedByUser = true;
    this.fit(MIN_SCALE);
  }

  /** Shows the whole picture if that is legible, and else its `start`, at the top. */
  reframe(start: Element | null): void {
    if (!this.movedByUser) this.fit(MIN_READABLE_SCALE, start);
  }

  /** A node that is out of view comes to the middle, where its neighbours show too. */
  bringIntoView(node: Element): void {
    const view = this.canvas.getBoundingClientRect();
    const box = node.getBoundingClientRect();
    const distance = (before: number, after: number): number =>
      before > 0 || after < 0 ? (before + after) / 2 : 0;
    this.shift(
      distance(view.left - box.left, view.right - box.right),
      distance(view.top - box.top, view.bottom - box.bottom),
    );
  }

  private shift(right: number, down: number): void {
    const scale = zoomTransform(this.canvas).k;
    this.behavior.translateBy(this.surface, right / scale, down / scale);
  }

  private fit(minScale: number, start?: Element | null): void {
    const view = this.canvas.getBoundingClientRect();
    const box = this.viewport.getBBox();
    if (box.width === 0 || view.width === 0) return;
    const whole = scaleToFit(box, view);
    const scale = whole < minScale ? 1 : Math.min(whole, MAX_FITTED_SCALE);
    const left = (view.width - box.width * scale) / 2;
    const top = Math.max((view.height - box.height * scale) / 2, MARGIN);
    this.behavior.transform(
      this.surface,
      zoomIdentity.translate(left, top).scale(scale).translate(-box.x, -box.y),
    );
    if (!start || whole >= minScale) return;
    const at = start.getBoundingClientRect();
    const toMiddle = (view.left + view.right - at.left - at.right) / 2;
    this.shift(left < 0 ? toMiddle : 0, at.bottom > view.bottom ? view.top + MARGIN - at.top : 0);
  }
}
