// What moves with the pointer, on a canvas of its own: the selection, draggable lines, and the
// reading of every track at the pointer's depth.

import { firstAtLeast } from "./axis.js";
import { classLabel, clearedContext, element, shortNumber } from "./dom.js";
import { itemAt } from "./layout.js";
import { boxAt } from "./paint_boxes.js";
import { shareOf } from "./scales.js";

const SELECTION = "#24588f";
const GRAB_DISTANCE = 6;

// Each draggable line that is in sight: its track, its curve, and its place in pixels.
export function visibleLines(view) {
  const [well] = view.wells;
  const moves = [...view.outbox.waiting("line"), view.draggedLine];
  return view.data.lines.flatMap((line) => {
    const holds = (curve) => curve.name === line.curve;
    const track = well.tracks.find((candidate) => candidate.curves.some(holds));
    const top = Math.max(view.pixelOf(well, line.top), 0);
    const base = Math.min(view.pixelOf(well, line.base), view.viewport.height);
    if (!track || base <= top) return [];
    const curve = track.curves.find(holds);
    const { value } = moves.findLast((move) => move?.id === line.id) ?? line;
    const x = track.left + shareOf(curve, value) * (track.pixels - 1);
    return [{ ...line, track, curve, value, x, top, base }];
  });
}

export function lineAt(view, { x, y }) {
  const distance = (line) => Math.abs(line.x - x);
  return visibleLines(view)
    .filter((line) => y >= line.top && y <= line.base && distance(line) <= GRAB_DISTANCE)
    .sort((a, b) => distance(a) - distance(b))[0];
}

export function paintOverlay(view) {
  showReading(view);
  const { selection, wells, width } = view;
  const isEmpty = !selection && !view.data.lines.length;
  if (isEmpty && view.overlayIsEmpty) return; // even clearing it costs part of a frame
  view.overlayIsEmpty = isEmpty;
  const context = clearedContext(view.overlayCanvas);
  if (selection) {
    const [top, base] = [selection.top, selection.base].map((z) => view.pixelOf(wells[0], z));
    context.fillStyle = `${SELECTION}22`;
    context.fillRect(0, top, width, base - top);
    context.fillStyle = SELECTION;
    for (const y of [top, base]) context.fillRect(0, Math.round(y), width, 1);
  }
  for (const { x, top, base, colour } of visibleLines(view)) {
    context.fillStyle = colour;
    context.fillRect(Math.round(x) - 1, top, 2, base - top);
    if (base - top > 24) context.fillRect(Math.round(x) - 3, (top + base) / 2 - 8, 6, 16);
  }
}

function showReading(view) {
  const { pointer, reading } = view;
  const well = pointer && itemAt(view.wells, pointer.x);
  reading.hidden = view.hairline.hidden = !well;
  if (!well) return;
  view.hairline.style.top = `${Math.round(pointer.y)}px`;
  const depth = view.depthAt(well, pointer.y);
  const line = view.draggedLine
    ? visibleLines(view).find(({ id }) => id === view.draggedLine.id)
    : lineAt(view, pointer);
  const rows = line
    ? [`${line.label || line.curve.name}: ${shortNumber(line.value)} ${line.curve.unit}`]
    : [depthText(view, well, depth), ...readings(well, itemAt(well.tracks, pointer.x), depth)];
  reading.replaceChildren(...rows.map((row) => element("div", {}, row)));
  const inward = (at, size) => (at > size / 2 ? "calc(-100% - 12px)" : "12px");
  Object.assign(reading.style, {
    left: `${pointer.x}px`,
    top: `${pointer.y}px`,
    translate: `${inward(pointer.x, view.width)} ${inward(pointer.y, view.viewport.height)}`,
  });
}

function depthText(view, { axis, unit }, depth) {
  const measured = `${depth.toFixed(2)} ${unit} MD`;
  if (view.depthKind === "MD") return measured;
  const vertical = axis.fromMeasured(depth) / axis.factor + axis.datum;
  return `${vertical.toFixed(2)} ${unit} ${view.depthKind}, ${measured}`;
}

// The zone, and what the track under the pointer holds.
function readings(well, track, depth) {
  const zone = well.zones ? boxAt(well.zones, depth) : -1;
  const rows = zone < 0 ? [] : [well.zones.styles[well.zones.style[zone]].name];
  if (!track || track.kind === "zones") return rows;
  if (track.boxes) {
    const index = boxAt(track.boxes, depth);
    if (index < 0) return rows;
    const style = track.boxes.styles[track.boxes.style[index]];
    return [...rows, `${track.title}: ${track.boxes.text[index] || classLabel(style)}`];
  }
  for (const curve of track.curves.filter(({ shown }) => shown)) {
    const value = nearestValue(curve, depth);
    if (!Number.isNaN(value)) rows.push(`${curve.name} ${shortNumber(value)} ${curve.unit}`);
  }
  return rows;
}

function nearestValue(curve, depth) {
  const below = firstAtLeast(curve.depth, depth);
  if (below === 0 || below === curve.depth.length) return NaN;
  const above = below - 1;
  const nearest = depth - curve.depth[above] < curve.depth[below] - depth ? above : below;
  return curve.points && Math.abs(curve.depth[nearest] - depth) > 0.5 ? NaN : curve.values[nearest];
}
