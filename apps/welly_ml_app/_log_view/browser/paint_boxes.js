// Beds and flags: intervals that each have one colour.

import { clamp, firstAtLeast } from "./axis.js";

const UNSUPPORTED_OPACITY = 0.3;
const LABEL_HEIGHT = 15;
let hatchTile = null;

// Calls `visit(index, top, base)` for each box in sight, with its edges in whole pixels.
export function eachVisibleBox(boxes, axis, viewport, visit) {
  const [tops, bases] = [axis.place(boxes.top), axis.place(boxes.base)];
  const y = (position) => Math.round(clamp(viewport.pixel(position), -2, viewport.height + 2));
  for (let i = firstAtLeast(bases, viewport.top); tops[i] < viewport.base; i++) {
    visit(i, y(tops[i]), y(bases[i]));
  }
}

// The index of the box at a measured depth, or -1.
export function boxAt(boxes, depth) {
  const index = firstAtLeast(boxes.base, depth);
  return boxes.top[index] <= depth ? index : -1;
}

export function paintBoxes(context, track, axis, viewport) {
  const { boxes, left, pixels } = track;
  const hatch = context.createPattern(hatching(), "repeat");
  // A flag always shows. Beds do not, or the thinnest would hide their neighbours.
  const least = track.kind === "flags" ? 1 : 0;
  eachVisibleBox(boxes, axis, viewport, (i, top, base) => {
    const height = Math.max(base - top, least);
    if (!height) return;
    const { colour, name } = boxes.styles[boxes.style[i]];
    const supported = Boolean(boxes.supported[i]);
    context.fillStyle = colour;
    context.globalAlpha = supported ? 1 : UNSUPPORTED_OPACITY;
    context.fillRect(left, top, pixels, height);
    context.globalAlpha = 1;
    if (!supported) {
      context.fillStyle = hatch;
      context.fillRect(left, top, pixels, height);
    } else if (track.kind === "beds" && height >= LABEL_HEIGHT) {
      writeCode(context, name, colour, track, (top + base) / 2);
    }
  });
}

function writeCode(context, name, colour, { left, pixels }, y) {
  context.save();
  context.font = "9px sans-serif";
  context.textAlign = "center";
  context.fillStyle = isDark(colour) ? "#ffffff" : "#222222";
  if (context.measureText(name).width < 1.2 * pixels) {
    context.fillText(name, left + pixels / 2, y, pixels - 3);
  }
  context.restore();
}

function isDark(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128;
}

function hatching() {
  if (!hatchTile) {
    hatchTile = Object.assign(document.createElement("canvas"), { width: 7, height: 7 });
    const context = hatchTile.getContext("2d");
    context.fillStyle = "#888888";
    for (let i = 0; i < 7; i++) context.fillRect(i, 6 - i, 1, 1);
  }
  return hatchTile;
}
