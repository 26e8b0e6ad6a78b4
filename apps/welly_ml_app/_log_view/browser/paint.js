// One frame of the logs. They are on white in both themes, so a class has one colour everywhere.

import { clearedContext } from "./dom.js";
import { paintBoxes } from "./paint_boxes.js";
import { paintCurves } from "./paint_curves.js";
import {
  paintCorrelation,
  paintTops,
  paintZoneNames,
  paintZoneTrack,
  visibleZones,
} from "./paint_zones.js";

const TICK_SPACING = 44;

export function paintLogs(view) {
  const { wells, viewport, tints } = view;
  const context = clearedContext(view.logCanvas);
  wells.slice(1).forEach((next, i) => paintCorrelation(context, wells[i], next, tints, viewport));
  const named = new Set();
  for (const well of wells) {
    const zones = visibleZones(well, viewport);
    paintDepths(context, well, viewport);
    for (const track of well.tracks) {
      if (track.kind === "zones") paintZoneTrack(context, track, zones, tints, viewport.height);
      else if (track.kind === "curves") paintCurves(context, track, well.axis, viewport);
      else paintBoxes(context, track, well.axis, viewport);
      context.fillStyle = "#999999";
      context.fillRect(track.left - 1, 0, 1, viewport.height);
      context.fillRect(track.left + track.pixels - 1, 0, 1, viewport.height);
    }
    paintWaitingCorrections(context, view, well);
    paintTops(context, well, zones);
    veilOutsideZone(context, well, viewport);
    if (well !== wells[0] && well.tracks.length) {
      const unnamed = zones.filter((zone) => !named.has(zone.name));
      paintZoneNames(context, well.tracks[0], unnamed, tints, viewport.height);
    }
    zones.forEach((zone) => named.add(zone.name));
  }
}

function paintDepths(context, well, viewport) {
  const right = well.depthTrack.left + well.depthTrack.pixels;
  // Each well shows its own depths, even when it hangs on a top.
  const shift = well.axis.datum * well.axis.factor;
  context.textAlign = "right";
  for (const depth of viewport.ticks(TICK_SPACING, shift)) {
    const y = Math.round(viewport.pixel(depth - shift));
    context.fillStyle = "#e0e0e0";
    context.fillRect(right, y, well.left + well.pixels - right, 1);
    context.fillStyle = "#222222";
    context.fillText(depth, right - 4, y, well.depthTrack.pixels - 6);
  }
}

// A correction shows at once, while the server works out what follows from it.
function paintWaitingCorrections(context, view, well) {
  const track = well.editedTrack;
  for (const { well: name, top, base, facies } of view.outbox.waiting("correct")) {
    if (name !== well.name || !track) continue;
    const [from, to] = [top, base].map((depth) => view.pixelOf(well, depth));
    context.fillStyle = view.data.classes.find((style) => style.name === facies).colour;
    context.fillRect(track.left, from, track.pixels - 1, to - from);
  }
}

function veilOutsideZone(context, well, viewport) {
  if (!well.ranges) return;
  const left = well.depthTrack.left + well.depthTrack.pixels;
  const inside = well.ranges.flat().map((depth) => viewport.pixel(well.axis.fromMeasured(depth)));
  const edges = [0, ...inside, viewport.height];
  context.fillStyle = "#d6d6d6cc"; // grey, since a class that is only made paler passes for another
  for (let i = 0; i < edges.length; i += 2) {
    const height = Math.max(edges[i + 1] - edges[i], 0);
    context.fillRect(left, edges[i], well.left + well.pixels - left, height);
  }
}
