// A curve's horizontal scale. A share runs from 0 at the track's left edge to 1 at its right.

import { clamp } from "./axis.js";

// A value off scale stays at the edge.
export function shareOf({ left, right, log }, value) {
  const share = log
    ? Math.log(Math.max(value, Number.MIN_VALUE) / left) / Math.log(right / left)
    : (value - left) / (right - left);
  return clamp(share, 0, 1);
}

export function valueAt({ left, right, log }, share) {
  return log ? left * (right / left) ** share : left + share * (right - left);
}

export function sharesOf(curve) {
  curve.shares ??= curve.values.map((value) => shareOf(curve, value));
  return curve.shares;
}

export function scaleFault({ left, right, log }) {
  if (!Number.isFinite(left) || !Number.isFinite(right)) return "Give a number for each end.";
  if (left === right) return "The two ends must differ.";
  if (log && Math.min(left, right) <= 0) return "A logarithmic scale needs ends above zero.";
  return "";
}

// The shares at which to draw grid lines: decades, or fifths.
export function gridShares(curve) {
  if (!curve.log) return [0.2, 0.4, 0.6, 0.8];
  const [low, high] = [curve.left, curve.right].map(Math.log10).sort((a, b) => a - b);
  const length = Math.floor(high) - Math.ceil(low) + 1;
  return Array.from({ length }, (_, i) => shareOf(curve, 10 ** (Math.ceil(low) + i)));
}

// The track's curves in the user's scales and colours. The edges of a band follow their curve.
export function restyledCurves(track, choices) {
  const sameScale = (a, b) => a.left === b.left && a.right === b.right;
  return track.curves.map((curve) => {
    const leaders = track.curves.filter((other) => other.shown && sameScale(other, curve));
    const named = leaders.find((other) => curve.name.startsWith(other.name));
    const choice = choices[(curve.shown ? curve : (named ?? leaders[0]))?.name];
    return choice && !scaleFault(choice) ? { ...curve, ...choice } : { ...curve };
  });
}
