// The controls above the logs.

import { button, dropdown, element } from "./dom.js";

const DEPTH_KINDS = {
  MD: "Measured depth, along the hole",
  TVD: "True vertical depth",
  TVDSS: "True vertical depth below sea level",
};
const FIXED_SCALES = [20, 50, 100, 200, 500, 1000, 2000, 5000];
const ZOOM_STEP = 1.6;

export class Toolbar {
  node = element("div", { className: "toolbar" });

  constructor(view) {
    this.view = view;
  }

  build() {
    const { view } = this;
    const scales = [[null, "Free"], ...FIXED_SCALES.map((scale) => [scale, `1:${scale}`])];
    this.scales = dropdown("Depth scale", scales, view.settings.scale, (scale) =>
      view.choose({ scale }),
    );
    const side = view.settings.side;
    const controls = [
      element("span", { className: "group" }, ...Object.keys(DEPTH_KINDS).map(this.depthButton)),
      this.scales,
      element(
        "span",
        { className: "group" },
        button("−", () => view.zoom(ZOOM_STEP), { label: "Zoom out" }),
        button("+", () => view.zoom(1 / ZOOM_STEP), { label: "Zoom in" }),
      ),
      button("First view", () => view.fit(view.firstView())),
      button("All", () => view.fit(view.viewport.extent), { title: "Show every depth" }),
      button("Tracks", () => view.trackMenu.toggle()),
      view.data.classes.length > 0 &&
        button("Undo", () => view.undo(), { disabled: !view.data.undo, title: view.data.undo }),
      view.wells.some((well) => well.simulated) && element("b", {}, "Simulated"),
      element("span", { className: "hint", title: this.hint() }, this.hint()),
      view.sidePanel.hasContent() &&
        button(side ? "Hide panel" : "Show panel", () => view.choose({ side: !side })),
    ];
    this.node.replaceChildren(...controls.filter(Boolean));
  }

  depthButton = (kind) => {
    const { view } = this;
    const lacking = view.wellsWithout(kind);
    const needsSurvey = lacking.length > 0 && view.wellsWithout("TVD").length > 0;
    const title = needsSurvey
      ? `No ${kind} is known in ${lacking.join(", ")}. Add a survey on the Wells page.`
      : DEPTH_KINDS[kind];
    const choose = () => {
      view.choose({ depth: kind });
      if (lacking.length) view.trackMenu.open(`${lacking[0]} drill floor`);
    };
    const ariaPressed = String(kind === view.depthKind);
    return button(kind, choose, { title, ariaPressed, disabled: needsSurvey });
  };

  hint() {
    const { wells, data, depthKind } = this.view;
    const folded = wells.find((well) => well.axis.foldedLength >= 1);
    if (folded) {
      const length = `${folded.axis.foldedLength.toFixed(0)} ${folded.unit}`;
      return `${length} of ${folded.name} doubles back, and is hidden on ${depthKind}.`;
    }
    let drag = "";
    if (data.classes.length) drag = " Drag to give a class.";
    else if (data.lines.length) drag = " Drag a line to move it.";
    return `Wheel scrolls, Ctrl+wheel zooms.${drag}`;
  }

  showScale() {
    const { scale, fixedScale } = this.view.viewport;
    const text = fixedScale ? "Free" : `≈ 1:${Number(scale.toPrecision(2))}`;
    if (this.scales.options[0].text !== text) this.scales.options[0].text = text;
    if (!fixedScale) this.scales.selectedIndex = 0;
  }
}
