// The menu of tracks: which are shown, and each curve's scale and colour.

import { button, dropdown, element } from "./dom.js";
import { restyledCurves, scaleFault } from "./scales.js";

export class TrackMenu {
  node = element("div", { className: "menu", role: "dialog", label: "Tracks", hidden: true });

  constructor(view) {
    this.view = view;
  }

  toggle() {
    if (this.node.hidden) this.open();
    else this.close();
  }

  // With the cursor in the field of this label.
  open(label) {
    this.node.hidden = false;
    this.build();
    const inputs = [...this.node.querySelectorAll("input")];
    inputs.find((input) => input.ariaLabel === label)?.select();
  }

  close() {
    this.node.hidden = true;
  }

  // Rebuilt only when its rows change, so as not to take a field away from under the user.
  refresh() {
    if (!this.node.hidden && this.built !== this.outline()) this.build();
  }

  tracks() {
    const all = this.view.data.panels.flatMap((panel) => panel.tracks);
    return [...new Map(all.map((track) => [track.id, track])).values()];
  }

  outline() {
    return JSON.stringify(this.tracks().map((track) => [track.id, track.curves.length]));
  }

  build() {
    const { view } = this;
    this.built = this.outline();
    const others = new Set(view.data.panels.flatMap((panel) => panel.other_curves));
    const choices = [["", "Add a curve…"], ...[...others].map((name) => [name, name])];
    const add = (name) => name && view.choose({ added: [...view.settings.added, name] });
    const reset = () => {
      const tracks = { ...view.settings.tracks, [view.data.key]: {} };
      view.choose({ tracks, curves: {}, added: [] });
      this.build();
    };
    const needsElevation = ({ vertical }) =>
      view.settings.depth === "TVDSS" && vertical.TVD && !vertical.TVDSS;
    this.node.replaceChildren(
      element(
        "div",
        { className: "row" },
        dropdown("Add a curve", choices, "", add),
        button("Reset", reset, { title: "Back to the usual tracks, scales and colours" }),
        button("Close", () => this.close()),
      ),
      ...view.data.panels.filter(needsElevation).map((panel) => this.elevationRow(panel)),
      ...this.tracks().map((track) => this.trackRows(track)),
    );
  }

  elevationRow({ well, unit }) {
    const { view } = this;
    const onchange = ({ target }) => {
      const elevations = { ...view.settings.elevations, [well]: target.valueAsNumber };
      if (Number.isNaN(target.valueAsNumber)) delete elevations[well];
      view.choose({ elevations });
    };
    const value = view.settings.elevations[well] ?? "";
    const label = `${well} drill floor`;
    return element(
      "label",
      { className: "track row" },
      `For TVDSS: the drill floor of ${well} is this many ${unit} above the sea`,
      element("input", { type: "number", step: "any", value, label, onchange }),
    );
  }

  trackRows(track) {
    const { view } = this;
    const onchange = ({ target }) => {
      const here = { ...view.settings.tracks[view.data.key], [track.id]: target.checked };
      view.choose({ tracks: { ...view.settings.tracks, [view.data.key]: here } });
    };
    const box = element("input", { type: "checkbox", checked: view.isShown(track), onchange });
    const curves = restyledCurves(track, view.settings.curves).filter((curve) => curve.shown);
    return element(
      "div",
      { className: "track" },
      element("label", {}, box, track.label),
      ...curves.map((curve) => this.curveRow(curve)),
    );
  }

  curveRow({ name, left, right, log, colour }) {
    const end = (side, value) =>
      element("input", { type: "number", step: "any", value, label: `${name} ${side}` });
    const inputs = {
      left: end("left", left),
      right: end("right", right),
      log: element("input", { type: "checkbox", checked: log, label: `${name} logarithmic` }),
      colour: element("input", { type: "color", value: colour, label: `${name} colour` }),
    };
    const fault = element("span", { className: "fault", role: "alert" });
    const onchange = () => {
      const choice = {
        left: inputs.left.valueAsNumber,
        right: inputs.right.valueAsNumber,
        log: inputs.log.checked,
        colour: inputs.colour.value,
      };
      fault.textContent = scaleFault(choice);
      if (fault.textContent) return;
      this.view.choose({ curves: { ...this.view.settings.curves, [name]: choice } });
    };
    return element(
      "div",
      { className: "row curve-row", onchange },
      element("span", { className: "name" }, name),
      inputs.left,
      inputs.right,
      element("label", {}, inputs.log, "log"),
      inputs.colour,
      fault,
    );
  }
}
