// Zones: their track, their names, and the correlation lines between wells.

import { eachVisibleBox } from "./paint_boxes.js";

const ZONE_TINTS = [
  ...["#b9cde5", "#e5d3b3", "#bfdcc3", "#e3c2cf", "#cfc7e6", "#b8dde0"],
  ...["#dcdcae", "#efc3b0", "#d3d7dc", "#f3e29b", "#a9d6c9"],
];
const TOP_LINE = "#5b6b7d";
const NAME_LINE = 12; // pixels for a line of a name
const ZONE_STRIP = 9;
const FARTHEST_LABEL = 64; // from its zone, in pixels

// Colours by name, so that a zone has the same one in every well of the view.
export function zoneTints(wells) {
  const names = new Set(wells.flatMap((well) => zonesOf(well).map((zone) => zone.name)));
  return new Map([...names].map((name, i) => [name, ZONE_TINTS[i % ZONE_TINTS.length]]));
}

// Each zone with its edges on the view's axis.
function zonesOf({ zones, axis }) {
  return Array.from(zones?.top ?? [], (top, i) => ({
    name: zones.styles[zones.style[i]].name,
    top: axis.fromMeasured(top),
    base: axis.fromMeasured(zones.base[i]),
  }));
}

// Each zone in sight, with its edges in pixels.
export function visibleZones({ zones, axis }, viewport) {
  const found = [];
  if (!zones) return found;
  eachVisibleBox(zones, axis, viewport, (i, top, base) => {
    found.push({ name: zones.styles[zones.style[i]].name, top, base });
  });
  return found;
}

export function paintZoneTrack(context, { left, pixels }, zones, tints, height) {
  const right = left + pixels;
  for (const { name, top, base } of zones) {
    context.fillStyle = tints.get(name);
    context.fillRect(right - ZONE_STRIP, top, ZONE_STRIP, Math.max(base - top, 1));
  }
  const width = pixels - ZONE_STRIP - 14;
  for (const label of spreadLabels(context, zones, width, height)) {
    context.fillStyle = context.strokeStyle = tints.get(label.name);
    context.fillRect(left, label.y, width + 6, label.height - 1);
    // A leader, as a thin zone's name may have had to move away from it.
    context.beginPath();
    context.moveTo(left + width + 6, label.y);
    context.lineTo(right - ZONE_STRIP, Math.max(label.top, 0));
    context.lineTo(right - ZONE_STRIP, Math.min(label.base, Math.max(label.top, 0) + label.height));
    context.lineTo(left + width + 6, label.y + label.height - 1);
    context.fill();
    writeLabel(context, label, left + 3, width);
  }
}

// Names over a well's first track, for zones that no zone track names.
export function paintZoneNames(context, { left, pixels }, zones, tints, height) {
  for (const label of spreadLabels(context, zones, pixels - 6, height)) {
    const width = Math.max(...label.lines.map((line) => context.measureText(line).width));
    context.fillStyle = tints.get(label.name);
    context.fillRect(left, label.y, Math.min(width + 6, pixels), label.height - 1);
    writeLabel(context, label, left + 3, pixels - 6);
  }
}

function writeLabel(context, { lines, y }, x, width) {
  context.fillStyle = "#1c2733";
  context.textAlign = "left";
  lines.forEach((line, i) => context.fillText(line, x, y + 2 + (i + 0.5) * NAME_LINE, width));
}

// Each name as near to the visible top of its zone as the others allow. Where they crowd, the
// thinnest zones go unnamed, and so does a thin second pass through a zone.
function spreadLabels(context, zones, width, height) {
  const labels = zones.map((zone) => {
    const lines = wrapped(context, zone.name, width);
    return { ...zone, lines, height: lines.length * NAME_LINE + 4 };
  });
  const thickness = ({ top, base }) => base - top;
  const strays = (label) =>
    label.y < 0 || Math.max(label.y - label.base, label.top - label.y) > FARTHEST_LABEL;
  let shown = [];
  for (const label of labels.toSorted((a, b) => thickness(b) - thickness(a))) {
    if (thickness(label) < label.height && shown.some(({ name }) => name === label.name)) continue;
    const more = labels.filter((other) => other === label || shown.includes(other));
    if (!stacked(more, height).some(strays)) shown = more;
  }
  return stacked(shown, height);
}

// Sets each label's `y`, so that none overlaps another or runs off the bottom.
function stacked(labels, height) {
  let free = 0;
  for (const label of labels) {
    label.y = Math.max(label.top, free);
    free = label.y + label.height;
  }
  free = height;
  for (const label of labels.toReversed()) free = label.y = Math.min(label.y, free - label.height);
  return labels;
}

function wrapped(context, text, width) {
  const lines = [];
  for (const word of text.split(/[ _]+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && context.measureText(longer).width <= width) lines.splice(-1, 1, longer);
    else lines.push(word);
  }
  return lines;
}

// Across the logs only: among beds, a line would pass for a thin one.
export function paintTops(context, well, zones) {
  context.fillStyle = TOP_LINE;
  for (const { left, pixels, curves } of well.tracks) {
    if (!curves.some((curve) => curve.shown)) continue;
    for (const { top } of zones) context.fillRect(left, top, pixels, 1);
  }
}

// Joins each zone to the same zone in the next well. Where a well meets it again, the first counts.
export function paintCorrelation(context, well, next, tints, viewport) {
  const [left, right] = [well.left + well.pixels, next.depthTrack.left + next.depthTrack.pixels];
  const [here, there] = [zonesOf(well), zonesOf(next)];
  const y = (position) => Math.round(viewport.pixel(position)) + 0.5;
  context.strokeStyle = TOP_LINE;
  context.lineWidth = 1;
  for (const [name, tint] of tints) {
    const [from, to] = [here, there].map((zones) => zones.find((zone) => zone.name === name));
    if (!from || !to) continue;
    const topLine = `M${left} ${y(from.top)} L${next.left} ${y(to.top)} H${right}`;
    const backAlongBase = `V${y(to.base)} H${next.left} L${left} ${y(from.base)}`;
    context.fillStyle = `${tint}99`;
    context.fill(new Path2D(`${topLine} ${backAlongBase}`));
    context.stroke(new Path2D(topLine));
  }
}
