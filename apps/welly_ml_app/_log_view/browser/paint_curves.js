// Curves and the fills between them.
//
// Where several samples fall on each row of pixels, a curve is drawn as the range that it covers in
// each row. That keeps every spike, and the cost of a frame no longer grows with the samples.

import { firstAtLeast } from "./axis.js";
import { gridShares, shareOf, sharesOf } from "./scales.js";

const CURVE_GRID = "#e6e6e6";

export function paintCurves(context, track, axis, viewport) {
  const x = (share) => track.left + share * (track.pixels - 1);
  const samplesOf = (curve) => visibleSamples(axis.place(curve.depth), viewport);
  const lines = track.curves.filter((curve) => curve.shown);

  context.fillStyle = CURVE_GRID;
  for (const share of lines.length ? gridShares(lines[0]) : []) {
    context.fillRect(Math.round(x(share)), 0, 1, viewport.height);
  }
  for (const fill of track.fills) {
    const samples = samplesOf(track.curves[fill.curve]);
    context.fillStyle = fill.colour;
    context.globalAlpha = fill.opacity;
    (samples.dense ? fillRows : fillOutline)(context, samples, edgesOf(fill, track.curves), x);
  }
  context.globalAlpha = 1;
  for (const curve of lines.toReversed()) {
    const samples = samplesOf(curve);
    context.fillStyle = context.strokeStyle = curve.colour;
    if (curve.points) drawPoints(context, samples, sharesOf(curve), x);
    else if (samples.dense) drawRanges(context, samples, sharesOf(curve), x);
    else drawLine(context, samples, curve, x);
  }
}

function visibleSamples(positions, viewport) {
  const start = Math.max(firstAtLeast(positions, viewport.top) - 1, 0);
  const stop = Math.min(firstAtLeast(positions, viewport.base) + 1, positions.length);
  const [top, stretch] = [viewport.top, viewport.height / viewport.span];
  const y = (i) => (positions[i] - top) * stretch;
  const rows = Math.min(y(stop - 1), viewport.height) - Math.max(y(start), 0);
  const firstBelow = (pixel, from) => {
    const position = top + pixel / stretch;
    let i = from;
    while (positions[i] < position) i++;
    return i;
  };
  return { start, stop, y, firstBelow, dense: stop - start > 1.5 * rows + 2 };
}

// The fill's two edges at each sample. They meet where the curve is on the side that is not filled.
function edgesOf(fill, curves) {
  if (!fill.edges) {
    const curve = curves[fill.curve];
    const shares = sharesOf(curve);
    const other =
      fill.to === null
        ? new Float32Array(shares.length).fill(shareOf(curve, fill.level))
        : sharesOf(curves[fill.to]);
    const limit = { left: Math.min, right: Math.max }[fill.side];
    fill.edges = [limit ? shares.map((share, i) => limit(share, other[i])) : shares, other];
  }
  return fill.edges;
}

// Calls `draw(first, stop, y, height)` for the samples of each row of pixels. Where the next sample
// is several rows down, and the curve `continues` to it, the height reaches that far.
function eachRow({ start, stop, y, firstBelow }, continues, draw) {
  let first = start;
  while (first < stop) {
    const row = Math.floor(y(first));
    const next = Math.min(firstBelow(row + 1, first + 1), stop);
    const joined = next < stop && continues(next - 1) && continues(next);
    draw(first, next, row, joined ? Math.floor(y(next)) - row : 1);
    first = next;
  }
}

function drawRanges(context, samples, shares, x) {
  const present = (i) => !Number.isNaN(shares[i]);
  eachRow(samples, present, (first, stop, y, height) => {
    let low = Infinity;
    let high = -Infinity;
    for (let i = Math.max(first - 1, 0); i < stop; i++) {
      if (shares[i] < low) low = shares[i];
      if (shares[i] > high) high = shares[i];
    }
    if (low > high) return;
    const left = Math.round(x(low));
    context.fillRect(left, y, Math.max(Math.round(x(high)) - left, 1), height);
  });
}

// Each row is filled as at its middle sample. Rows that are alike are drawn as one.
function fillRows(context, samples, [one, other], x) {
  const present = (i) => !Number.isNaN(one[i] + other[i]);
  let box = null;
  const drawBox = () => box && context.fillRect(box.from, box.y, box.to - box.from, box.height);
  eachRow(samples, present, (first, stop, y, height) => {
    const middle = (first + stop) >> 1;
    const from = Math.round(x(one[middle]));
    const to = Math.round(x(other[middle]));
    if (from === to || !present(middle)) return;
    if (box?.from === from && box.to === to && box.y + box.height === y) {
      box.height += height;
    } else {
      drawBox();
      box = { from, to, y, height };
    }
  });
  drawBox();
}

// Calls `draw(first, stop)` for each unbroken run of samples.
function eachRun({ start, stop }, present, draw) {
  let first = start;
  for (let i = start; i <= stop; i++) {
    if (i < stop && present(i)) continue;
    if (i > first) draw(first, i);
    first = i + 1;
  }
}

function fillOutline(context, samples, [one, other], x) {
  const present = (i) => !Number.isNaN(one[i] + other[i]);
  eachRun(samples, present, (first, stop) => {
    context.beginPath();
    for (let i = first; i < stop; i++) context.lineTo(x(one[i]), samples.y(i));
    for (let i = stop - 1; i >= first; i--) context.lineTo(x(other[i]), samples.y(i));
    context.fill();
  });
}

function drawLine(context, samples, curve, x) {
  const shares = sharesOf(curve);
  context.lineWidth = Math.min(curve.width, 1); // wider strokes cost several times as much
  context.setLineDash(curve.dash);
  const present = (i) => !Number.isNaN(shares[i]);
  eachRun(samples, present, (first, stop) => {
    if (stop - first === 1) context.fillRect(x(shares[first]) - 1, samples.y(first) - 1, 2, 2);
    context.beginPath();
    for (let i = first; i < stop; i++) context.lineTo(x(shares[i]), samples.y(i));
    context.stroke();
  });
  context.setLineDash([]);
}

function drawPoints(context, { start, stop, y }, shares, x) {
  for (let i = start; i < stop; i++) {
    context.beginPath();
    context.arc(x(shares[i]), y(i), 2, 0, 2 * Math.PI);
    context.fill();
  }
}
