// The wheel, the pointer and the keys.

import { clamp } from "./axis.js";
import { itemAt } from "./layout.js";
import { lineAt } from "./overlay.js";
import { boxAt } from "./paint_boxes.js";
import { valueAt } from "./scales.js";

const PIXELS_PER_DELTA = [1, 16, 400]; // by the wheel event's deltaMode: pixels, lines, pages
const ZOOM_PER_PIXEL = 0.002;
const CLICK_DISTANCE = 3;

export function listen(view) {
  const canvas = view.overlayCanvas;
  const pointOf = (event) => {
    const box = canvas.getBoundingClientRect();
    return { x: event.clientX - box.left, y: clamp(event.clientY - box.top, 0, box.height) };
  };
  let drag = null;

  const onWheel = (event) => {
    const zooms = event.ctrlKey || event.metaKey || event.altKey;
    if (!zooms && Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    const pixels = event.deltaY * PIXELS_PER_DELTA[event.deltaMode];
    if (zooms) view.zoom(Math.exp(pixels * ZOOM_PER_PIXEL), pointOf(event).y);
    else view.scroll(pixels);
    drag?.move(pointOf(event)); // so that a selection can run beyond the screen
  };
  view.paper.addEventListener("wheel", onWheel, { passive: false });

  canvas.onpointerdown = (event) => {
    if (event.button > 1) return;
    canvas.setPointerCapture(event.pointerId);
    view.trackMenu.close();
    drag = startDrag(view, pointOf(event), event);
  };
  canvas.onpointermove = (event) => {
    view.pointer = pointOf(event);
    if (drag) drag.move(view.pointer);
    else canvas.style.cursor = cursorAt(view, view.pointer);
    view.repaintOverlay();
  };
  canvas.onpointerup = (event) => {
    drag?.end?.(pointOf(event));
    drag = null;
  };
  canvas.onpointercancel = canvas.onpointerleave = () => {
    drag = view.pointer = view.draggedLine = null;
    view.repaintOverlay();
  };
  view.node.onkeydown = (event) => onKey(view, event);
}

function selects(view, { x }) {
  const track = itemAt(view.wells[0].tracks, x);
  return view.data.classes.length > 0 && track && track.kind !== "zones";
}

function cursorAt(view, point) {
  if (lineAt(view, point)) return "ew-resize";
  return selects(view, point) ? "crosshair" : "grab";
}

function startDrag(view, start, event) {
  const line = lineAt(view, start);
  if (line && event.button === 0) return lineDrag(view, line, start);
  const pans = event.button === 1 || event.shiftKey || event.pointerType === "touch";
  return selects(view, start) && !pans ? selectionDrag(view, start) : panDrag(view, start);
}

function panDrag(view, start) {
  let { y } = start;
  return {
    move(point) {
      view.scroll(y - point.y);
      y = point.y;
    },
  };
}

function lineDrag(view, { id, track, curve }, start) {
  const valueOf = ({ x }) => {
    const share = clamp((x - track.left) / (track.pixels - 1), 0, 1);
    return Number(valueAt(curve, share).toPrecision(3));
  };
  return {
    move(point) {
      view.draggedLine = { id, value: valueOf(point) };
    },
    end(point) {
      view.draggedLine = null;
      if (Math.abs(point.x - start.x) >= 1) view.outbox.send("line", { id, value: valueOf(point) });
      view.repaint();
    },
  };
}

function selectionDrag(view, start) {
  const [well] = view.wells;
  const anchor = view.depthAt(well, start.y);
  const reaches = ({ y }) => Math.abs(y - view.pixelOf(well, anchor)) > CLICK_DISTANCE;
  const intervalTo = ({ y }) => {
    const ends = [anchor, view.depthAt(well, y)].map((depth) => Number(depth.toFixed(2)));
    return { top: Math.min(...ends), base: Math.max(...ends) };
  };
  return {
    move(point) {
      if (reaches(point)) view.selection = intervalTo(point);
    },
    end(point) {
      view.select(reaches(point) ? intervalTo(point) : bedAt(well, start.x, anchor));
    },
  };
}

// A click on a bed selects the whole of it.
function bedAt(well, x, depth) {
  const { boxes } = itemAt(well.tracks, x) ?? {};
  const index = boxes ? boxAt(boxes, depth) : -1;
  return index < 0 ? null : { top: boxes.top[index], base: boxes.base[index] };
}

function onKey(view, event) {
  if (event.key === "Escape") {
    view.trackMenu.close();
    view.select(null);
  }
  if (event.target.matches("input, select")) {
    event.stopPropagation(); // Streamlit has single keys as shortcuts, and cannot see our fields
    return;
  }
  const page = 0.9 * view.viewport.height;
  const withControl = { z: () => view.undo() };
  const alone = {
    ArrowDown: () => view.scroll(40),
    ArrowUp: () => view.scroll(-40),
    PageDown: () => view.scroll(page),
    PageUp: () => view.scroll(-page),
    Home: () => view.fit(view.firstView()),
    "+": () => view.zoom(0.7),
    "-": () => view.zoom(1 / 0.7),
    n: () => view.sidePanel.step(1),
    p: () => view.sidePanel.step(-1),
  };
  const action = (event.ctrlKey || event.metaKey ? withControl : alone)[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}
