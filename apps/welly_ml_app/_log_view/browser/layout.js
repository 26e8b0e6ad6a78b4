// Where each well and each of its tracks lies across the view, in pixels.

const DEPTH_WIDTH = 46;
const GAP_BETWEEN_WELLS = 36;
const FIXED_WIDTHS = { zones: 104, flags: 16 };
const NARROWEST_SHARE = 24; // of a track of width 1; with less, the view scrolls sideways

// Sets `left` and `pixels` on the wells and their tracks, and returns the width of them all.
export function layOut(wells, available) {
  const tracks = wells.flatMap((well) => well.tracks);
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const fixed =
    sum(tracks.map((track) => FIXED_WIDTHS[track.kind] ?? 0)) +
    wells.length * (DEPTH_WIDTH + GAP_BETWEEN_WELLS) -
    GAP_BETWEEN_WELLS;
  const shares = sum(tracks.map((track) => (track.kind in FIXED_WIDTHS ? 0 : track.width)));
  const perShare = Math.max((available - fixed) / (shares || 1), NARROWEST_SHARE);

  let x = 0;
  for (const well of wells) {
    well.left = Math.round(x);
    // Zone names come first, so that the depths stand beside the logs.
    const [zones, others] = [true, false].map((wanted) =>
      well.tracks.filter((track) => (track.kind === "zones") === wanted),
    );
    well.depthTrack = { kind: "depth" };
    for (const track of [...zones, well.depthTrack, ...others]) {
      track.left = Math.round(x);
      if (track === well.depthTrack) x += DEPTH_WIDTH;
      else x += FIXED_WIDTHS[track.kind] ?? track.width * perShare;
      track.pixels = Math.round(x) - track.left;
    }
    well.pixels = Math.round(x) - well.left;
    x += GAP_BETWEEN_WELLS;
  }
  return Math.round(x - GAP_BETWEEN_WELLS);
}

export function itemAt(items, x) {
  return items.find(({ left, pixels }) => x >= left && x < left + pixels);
}
