// The stretch of the depth axis that is on screen.

import { clamp, metresIn } from "./axis.js";

const METRES_PER_PIXEL = 0.0254 / 96; // of the screen itself, as CSS defines a pixel
const SHORTEST_SPAN = 0.5;

export class Viewport {
  top = 0;
  base = 1;
  height = 1; // in pixels
  extent = [0, 1];
  unit = "m";
  fixedScale = null; // 200 for 1:200

  get span() {
    return this.base - this.top;
  }

  get scale() {
    return (this.span * metresIn(this.unit)) / (this.height * METRES_PER_PIXEL);
  }

  pixel(position) {
    return ((position - this.top) / this.span) * this.height;
  }

  position(pixel) {
    return this.top + (pixel / this.height) * this.span;
  }

  allowedSpan(wanted) {
    if (this.fixedScale) {
      return (this.fixedScale * this.height * METRES_PER_PIXEL) / metresIn(this.unit);
    }
    return clamp(wanted, SHORTEST_SPAN, Math.max(1.2 * (this.extent[1] - this.extent[0]), 10));
  }

  // About the middle of these positions, which never leaves the logs.
  show(top, base) {
    const span = this.allowedSpan(base - top);
    const middle = clamp((top + base) / 2, ...this.extent);
    [this.top, this.base] = [middle - span / 2, middle + span / 2];
  }

  scroll(pixels) {
    const step = (pixels / this.height) * this.span;
    this.show(this.top + step, this.base + step);
  }

  // The depth at `pixel` stays where it is.
  zoom(factor, pixel = this.height / 2) {
    const span = this.allowedSpan(this.span * factor);
    const top = this.position(pixel) - (pixel / this.height) * span;
    this.show(top, top + span);
  }

  // Round depths, at least `spacing` pixels apart, for a well whose depth at position 0 is `shift`.
  ticks(spacing, shift) {
    const least = (this.span / this.height) * spacing;
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= least);
    const first = Math.ceil((this.top + shift) / step);
    const length = Math.floor((this.base + shift) / step) - first + 1;
    return Array.from({ length }, (_, i) => Number(((first + i) * step).toFixed(4)));
  }
}
