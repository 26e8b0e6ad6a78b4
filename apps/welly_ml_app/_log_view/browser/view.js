// The log view: its state, and the parts that show it.

import { DepthAxis, depthsOfKind } from "./axis.js";
import { element } from "./dom.js";
import { headersOf, legendOf } from "./headers.js";
import { listen } from "./input.js";
import { layOut } from "./layout.js";
import { Outbox } from "./outbox.js";
import { paintOverlay } from "./overlay.js";
import { Overview } from "./overview.js";
import { paintLogs } from "./paint.js";
import { zoneTints } from "./paint_zones.js";
import { onLeaving, recallPlace, rememberPlace, takeUnsentPlaces } from "./places.js";
import { restyledCurves } from "./scales.js";
import { SidePanel } from "./side_panel.js";
import { Toolbar } from "./toolbar.js";
import { TrackMenu } from "./track_menu.js";
import { Viewport } from "./viewport.js";

const LEAST_MARGIN = 8; // around an interval that the view goes to, in the axis's unit

export class LogView {
  viewport = new Viewport();
  outbox = new Outbox();
  toolbar = new Toolbar(this);
  overview = new Overview(this);
  trackMenu = new TrackMenu(this);
  sidePanel = new SidePanel(this);
  selection = null; // top and base as measured depths, and perhaps a class
  pointer = null;
  draggedLine = null;

  constructor() {
    const div = (className, ...children) => element("div", { className }, ...children);
    this.logCanvas = element("canvas");
    this.overlayCanvas = element("canvas", { tabIndex: 0, role: "img", label: "Logs" });
    this.reading = element("div", { className: "reading", hidden: true });
    this.hairline = element("div", { className: "hairline", hidden: true });
    this.headers = div("headers");
    this.legend = div("legend");
    this.plot = div("plot", this.logCanvas, this.overlayCanvas, this.hairline, this.reading);
    this.paper = div("paper", this.headers, this.plot);
    const body = div("body", this.overview.node, this.paper, this.sidePanel.node);
    this.node = div("log-view", this.toolbar.node, body, this.legend, this.trackMenu.node);
    this.node.view = this;
    onLeaving(this.node, () => this.node.isConnected && this.sendPlaces());
    listen(this);
  }

  // Takes what a run of the page has sent.
  update(data, setStateValue) {
    const elsewhere = data.place_name !== this.data?.place_name;
    const kept = elsewhere ? null : this.place();
    this.data = data;
    this.outbox.connect(setStateValue, data.handled);
    if (!this.outbox.waiting("settings").length && !this.scaleFreed) this.settings = data.settings;
    if (elsewhere) this.selection = null;
    this.arrange(kept ?? recallPlace(data.place_name, data.place));
    if (elsewhere) this.sidePanel.showForm();
  }

  // Changes settings, here at once and on the server for next time.
  choose(changes) {
    const place = this.place();
    this.settings = { ...this.settings, ...changes };
    this.sendSettings();
    this.arrange(place);
    if ("scale" in changes) this.moved();
  }

  sendSettings() {
    this.scaleFreed = false;
    this.outbox.send("settings", { settings: this.settings });
  }

  isShown(track) {
    return this.settings.tracks[this.data.key]?.[track.id] ?? track.usual;
  }

  wellsWithout(kind) {
    const lacks = (panel) => !depthsOfKind(panel, kind, this.settings.elevations);
    return this.data.panels.filter(lacks).map((panel) => panel.well);
  }

  // Builds the wells' tracks from the data and the settings, and shows `place` or the first view.
  arrange(place) {
    const { data, settings, viewport } = this;
    const kinds = [settings.depth, settings.depth === "TVDSS" ? "TVD" : "MD", "MD"];
    this.depthKind = kinds.find((kind) => !this.wellsWithout(kind).length);
    viewport.unit = data.panels[0].unit;
    viewport.fixedScale = settings.scale;
    this.wells = data.panels.map((panel, i) => this.wellOf(panel, i === 0));
    this.tints = zoneTints(this.wells);
    viewport.extent = this.spanOf((well) => well.extent);
    this.toolbar.build();
    this.trackMenu.refresh();
    this.sidePanel.refresh();
    this.legend.replaceChildren(...legendOf(this));
    this.measure();
    const { axis } = this.wells[0];
    if (place) viewport.show(axis.fromMeasured(place.top), axis.fromMeasured(place.base));
    else this.showFromTop(this.firstView());
    this.repaint();
  }

  wellOf(panel, isFirst) {
    const tracks = panel.tracks
      .filter((track) => track.sent && this.isShown(track) && (isFirst || track.kind !== "zones"))
      .map((track) => ({
        ...track,
        curves: restyledCurves(track, this.settings.curves),
        fills: track.fills.map((fill) => ({ ...fill })),
      }));
    return {
      ...panel,
      name: panel.well,
      tracks,
      editedTrack: tracks.findLast((track) => track.kind === "beds"),
      zones: panel.tracks.find((track) => track.kind === "zones")?.boxes,
      axis: new DepthAxis(panel, this.depthKind, this.viewport.unit, this.settings.elevations),
    };
  }

  measure() {
    this.width = layOut(this.wells, this.paper.clientWidth);
    this.headers.replaceChildren(...headersOf(this));
    this.headers.style.width = this.plot.style.width = `${this.width}px`;
    this.viewport.height = Math.max(this.plot.clientHeight, 1);
    this.overview.paint();
  }

  resized() {
    this.measure();
    this.viewport.show(this.viewport.top, this.viewport.base);
    this.repaint();
  }

  // The stretch of the axis that holds some measured depths of every well.
  spanOf(depthsOf) {
    const ends = this.wells.flatMap((well) => depthsOf(well).map((z) => well.axis.fromMeasured(z)));
    return [Math.min(...ends), Math.max(...ends)];
  }

  firstView() {
    let [top, base] = this.spanOf((well) => well.window);
    if (this.wells[0].datum !== null) {
      // A horizontal well stays in its reservoir for so long that it would squeeze the others.
      const bases = this.wells.map(({ axis, window }) => axis.fromMeasured(window[1]));
      const usual = bases.sort((a, b) => a - b)[Math.floor(bases.length / 2)];
      if (usual > 0) base = Math.min(base, 1.5 * usual);
    }
    const margin = 0.04 * (base - top);
    return [top - margin, base + margin];
  }

  // At a fixed scale a long stretch does not fit, and its top matters most.
  showFromTop([top, base]) {
    this.viewport.show(top, Math.min(base, top + this.viewport.allowedSpan(base - top)));
  }

  pixelOf(well, depth) {
    return this.viewport.pixel(well.axis.fromMeasured(depth));
  }

  depthAt(well, pixel) {
    return well.axis.toMeasured(this.viewport.position(pixel));
  }

  // What is on screen, as measured depths of the first well.
  place() {
    const [top, base] = [0, this.viewport.height].map((y) => this.depthAt(this.wells[0], y));
    return { top, base };
  }

  scroll(pixels) {
    this.viewport.scroll(pixels);
    this.moved();
  }

  zoom(factor, pixel) {
    this.freeScale();
    this.viewport.zoom(factor, pixel);
    this.moved();
  }

  fit(stretch) {
    if (stretch === this.viewport.extent) this.freeScale();
    this.showFromTop(stretch);
    this.moved();
  }

  freeScale() {
    if (!this.settings.scale) return;
    this.settings.scale = this.viewport.fixedScale = null;
    this.scaleFreed = true; // the server is told along with the place
  }

  goTo({ top, base, facies }) {
    const [from, to] = [top, base].map((depth) => this.wells[0].axis.fromMeasured(depth));
    const margin = Math.max(LEAST_MARGIN, to - from);
    this.viewport.show(from - margin, to + margin);
    this.moved();
    if (this.data.classes.length) this.select({ top, base, facies });
  }

  moved() {
    const { top, base } = this.place();
    rememberPlace(this.data.place_name, top, base);
    this.repaint();
  }

  sendPlaces() {
    if (this.scaleFreed) this.sendSettings();
    const places = takeUnsentPlaces();
    if (Object.keys(places).length) this.outbox.send("places", { places });
  }

  select(interval) {
    const wasHidden = this.sidePanel.node.hidden;
    this.selection = interval;
    this.sidePanel.showForm();
    this.sidePanel.refresh();
    if (wasHidden !== this.sidePanel.node.hidden) this.resized();
    this.repaintOverlay();
  }

  correct(teach) {
    const { top, base, facies } = this.selection;
    this.outbox.send("correct", { well: this.wells[0].name, top, base, facies, teach });
    this.select(null);
    this.overlayCanvas.focus({ preventScroll: true });
    this.repaint();
  }

  undo() {
    if (!this.data.undo && !this.outbox.waiting("correct").length) return;
    this.outbox.send("undo", { well: this.wells[0].name });
    this.repaint();
  }

  repaint() {
    this.logsAreStale = true;
    this.repaintOverlay();
  }

  repaintOverlay() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.logsAreStale) this.paint();
      this.logsAreStale = false;
      paintOverlay(this);
    });
  }

  paint() {
    paintLogs(this);
    this.overview.mark();
    this.toolbar.showScale();
    // What has been drawn, for screen readers, styles and tests.
    const { top, base } = this.place();
    const wells = this.wells.map((well) => well.name).join(", ");
    const busy = ["correct", "undo", "line"].some((type) => this.outbox.waiting(type).length);
    this.node.ariaBusy = String(busy);
    Object.assign(this.node.dataset, { wells, top, base, handled: this.outbox.handled });
  }
}
