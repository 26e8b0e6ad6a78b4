// A well's measured depths on the view's axis: MD, TVD or TVDSS, in one unit, below a datum.

const METRES_PER = { m: 1, ft: 0.3048 };

export function metresIn(unit) {
  return METRES_PER[unit];
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

// The position of the first of the sorted values that is not less than `wanted`.
export function firstAtLeast(sorted, wanted) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Beyond the ends, the hole is taken to be vertical.
function interpolate(from, to, value) {
  const next = firstAtLeast(from, value);
  if (next === 0) return to[0] + value - from[0];
  if (next === from.length) return to.at(-1) + value - from.at(-1);
  const share = (value - from[next - 1]) / (from[next] - from[next - 1]);
  return to[next - 1] + share * (to[next] - to[next - 1]);
}

// The well's depths of this kind at its stations, or undefined if they are not known.
export function depthsOfKind({ well, vertical }, kind, elevations) {
  if (kind !== "TVDSS" || vertical.TVDSS || !Object.hasOwn(elevations, well)) return vertical[kind];
  return vertical.TVD?.map((depth) => depth - elevations[well]);
}

export class DepthAxis {
  measured = [];
  vertical = [];
  foldedLength = 0; // of hole that is no deeper than hole above it, and so has no room on the axis
  placed = new WeakMap();

  constructor(panel, kind, unit, elevations) {
    if (kind === "MD") [this.measured, this.vertical] = [[0], [0]];
    else this.followHole(panel.vertical.MD, depthsOfKind(panel, kind, elevations));
    this.factor = metresIn(panel.unit) / metresIn(unit);
    this.datum = panel.datum === null ? 0 : interpolate(this.measured, this.vertical, panel.datum);
  }

  followHole(measured, vertical) {
    let deepest = -Infinity;
    measured.forEach((depth, i) => {
      if (Number.isNaN(vertical[i])) return;
      if (vertical[i] < deepest) this.foldedLength += depth - this.measured.at(-1);
      deepest = Math.max(deepest, vertical[i]);
      this.measured.push(depth);
      this.vertical.push(deepest);
    });
  }

  fromMeasured(depth) {
    return (interpolate(this.measured, this.vertical, depth) - this.datum) * this.factor;
  }

  toMeasured(position) {
    return interpolate(this.vertical, this.measured, position / this.factor + this.datum);
  }

  // Many measured depths at once, worked out once.
  place(depths) {
    if (!this.placed.has(depths)) {
      this.placed.set(depths, new Float64Array(depths).map((depth) => this.fromMeasured(depth)));
    }
    return this.placed.get(depths);
  }
}
