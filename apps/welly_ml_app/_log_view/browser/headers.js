// The headers above the tracks, and the legend below them.

import { classLabel, element, shortNumber, swatch } from "./dom.js";

const UPRIGHT_BELOW = 52; // a title stands on end in a track that is narrower than this
const LETTER_WIDTH = 5.6; // or than its longest word
const UNITS_FROM = 64;
const ENDS_FROM = 46;

export function headersOf(view) {
  return view.wells.map((well, i) => {
    const depthTitle = element("span", {}, view.depthKind, element("br"), view.viewport.unit);
    const cells = [well.depthTrack, ...well.tracks]
      .toSorted((a, b) => a.left - b.left)
      .map((track) => {
        const parts = track.kind === "depth" ? [depthTitle] : headerParts(track, view);
        const style = { width: `${track.pixels}px` };
        return element("div", { className: "header", style }, ...parts);
      });
    const before = view.wells[i - 1];
    const gap = before ? well.left - before.left - before.pixels : 0;
    const name = well.simulated ? `${well.name} (simulated)` : well.name;
    return element(
      "div",
      { className: "well", style: { width: `${well.pixels}px`, marginLeft: `${gap}px` } },
      view.wells.length > 1 && element("b", { className: "well-name", title: name }, name),
      element("div", { className: "cells" }, ...cells),
    );
  });
}

function headerParts(track, view) {
  const curves = track.curves.filter((curve) => curve.shown);
  if (curves.length) return curves.map((curve) => curveHeader(curve, track.pixels, view));
  const letters = Math.max(...track.title.split(" ").map((word) => word.length));
  const className = track.pixels < Math.max(UPRIGHT_BELOW, LETTER_WIDTH * letters) ? "upright" : "";
  return [element("span", { className, title: track.hint ?? track.title }, track.title)];
}

function curveHeader(curve, pixels, view) {
  const ends = [curve.left, curve.right].map(shortNumber);
  const unit = pixels >= UNITS_FROM && element("small", {}, ` ${curve.unit}`);
  const borderBottomStyle = curve.points ? "dotted" : curve.dash.length ? "dashed" : "solid";
  return element(
    "button",
    {
      className: "curve",
      style: { color: curve.colour, borderBottomStyle },
      title: `${curve.name}, ${ends.join(" to ")} ${curve.unit}. Click to change scale or colour.`,
      onclick: () => view.trackMenu.open(`${curve.name} left`),
    },
    element("span", {}, element("b", {}, curve.name), unit),
    pixels >= ENDS_FROM &&
      element("span", { className: "ends" }, ...ends.map((end) => element("span", {}, end))),
  );
}

export function legendOf(view) {
  const styles = new Map();
  for (const { legend, tracks } of view.wells) {
    const parts = tracks.flatMap((track) => [...track.fills, ...(track.boxes?.styles ?? [])]);
    const isDrawn = ({ name, colour, pattern }) =>
      pattern === "unsupported" ||
      parts.some((part) => part.colour === colour && (part.name ?? name) === name);
    legend.filter(isDrawn).forEach((style) => styles.set(style.name, style));
  }
  const isLast = (style) => Number(style.pattern === "unsupported");
  return [...styles.values()]
    .sort((a, b) => isLast(a) - isLast(b))
    .map((style) => {
      if (style.pattern !== "unsupported") {
        return element("span", {}, swatch(style.colour), classLabel(style));
      }
      const hatched = element("i", { className: "swatch hatched" });
      return element("span", {}, hatched, "Unsupported: a guess, neither net nor pay");
    });
}
