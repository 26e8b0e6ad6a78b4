// The strip that shows the whole of the first well, and which part of it is on screen.

import { clearedContext, element } from "./dom.js";
import { paintBoxes } from "./paint_boxes.js";
import { paintCurves } from "./paint_curves.js";
import { Viewport } from "./viewport.js";

export class Overview {
  canvas = element("canvas");
  marker = element("div", { className: "marker" });
  node = element(
    "div",
    { className: "overview", title: "The whole well. Click or drag to go there." },
    this.canvas,
    this.marker,
  );
  whole = new Viewport();

  constructor(view) {
    this.view = view;
    this.node.onpointerdown = (event) => {
      this.node.setPointerCapture(event.pointerId);
      this.goTo(event);
    };
    this.node.onpointermove = (event) => {
      if (this.node.hasPointerCapture(event.pointerId)) this.goTo(event);
    };
  }

  goTo(event) {
    const { viewport } = this.view;
    const middle = this.whole.position(event.clientY - this.node.getBoundingClientRect().top);
    viewport.show(middle - viewport.span / 2, middle + viewport.span / 2);
    this.view.moved();
  }

  paint() {
    const [well] = this.view.wells;
    const [top, base] = this.view.viewport.extent;
    Object.assign(this.whole, { top, base, height: this.canvas.clientHeight });
    const context = clearedContext(this.canvas);
    const curves = well.tracks.find((track) => track.kind === "curves");
    const beds = well.tracks.findLast((track) => track.kind === "beds");
    const width = this.canvas.clientWidth;
    const split = beds ? Math.round(0.65 * width) : width;
    if (curves) paintCurves(context, { ...curves, left: 0, pixels: split }, well.axis, this.whole);
    if (beds) {
      paintBoxes(context, { ...beds, left: split, pixels: width - split }, well.axis, this.whole);
    }
  }

  mark() {
    const { top, base } = this.view.viewport;
    this.marker.style.top = `${this.whole.pixel(top)}px`;
    this.marker.style.height = `${this.whole.pixel(base) - this.whole.pixel(top)}px`;
  }
}
