// Beside the logs: the form that gives an interval a class, notes, and lists of places to go to.

import { button, classLabel, dropdown, element, swatch } from "./dom.js";

export class SidePanel {
  form = element("div", { className: "form", hidden: true });
  notes = element("div", { className: "notes" });
  chooser = element("div");
  list = element("div", { className: "list" });
  node = element("div", { className: "side" }, this.notes, this.chooser, this.list, this.form);
  answer = element("div", { className: "answer" });
  openTitle = null;

  constructor(view) {
    this.view = view;
  }

  hasContent() {
    return this.view.data.lists.length + this.view.data.notes.length > 0;
  }

  refresh() {
    const { data, settings, selection } = this.view;
    this.node.hidden = !selection && !(settings.side && this.hasContent());
    this.showAnswer();
    const content = JSON.stringify([data.place_name, data.lists, data.notes]);
    if (content === this.built) return; // which keeps the list's scroll and mark
    this.built = content;
    this.notes.replaceChildren(
      ...data.notes.map(({ text, warning }) =>
        element("p", { className: warning ? "warning" : "news", role: "status" }, text),
      ),
    );
    this.buildList();
  }

  buildList() {
    const { lists } = this.view.data;
    const open = lists.find((list) => list.title === this.openTitle) ?? lists[0];
    const titles = lists.map(({ title, count }) => [
      title,
      count === null ? title : `${title} (${count})`,
    ]);
    const choose = (title) => {
      this.openTitle = title;
      this.buildList();
    };
    this.chooser.replaceChildren(open ? dropdown("List", titles, open.title, choose) : "");
    const rows = open?.places.map((place) => this.placeRow(place)) ?? [];
    const ask = ({ target }) => {
      Object.assign(target, { disabled: true, textContent: "Working…" });
      this.view.outbox.send("list", { well: this.view.wells[0].name, title: open.title });
    };
    if (open?.count === null) rows.push(button("Find them", ask));
    this.list.replaceChildren(element("p", { className: "hint" }, open?.hint), ...rows);
  }

  placeRow(place) {
    const { view } = this;
    const thickness = `${(place.base - place.top).toFixed(1)} ${view.wells[0].unit}`;
    const classes = Object.entries(place.classes).map(([role, style]) =>
      element(
        "span",
        { title: `${role}: ${classLabel(style)}` },
        swatch(style.colour),
        element("small", {}, `${role} `),
        classLabel(style),
      ),
    );
    const goThere = () => {
      this.list.querySelector("[aria-current]")?.removeAttribute("aria-current");
      row.ariaCurrent = "true";
      view.goTo(place);
      row.scrollIntoView({ block: "nearest" });
    };
    const row = element(
      "button",
      { className: "place", onclick: goThere },
      element("span", {}, element("b", {}, `${place.top.toFixed(1)} MD`), `, ${thickness}`),
      ...classes,
    );
    return row;
  }

  // The next place in the list, or with -1 the one before.
  step(direction) {
    const rows = [...this.list.querySelectorAll(".place")];
    rows[rows.findIndex((row) => row.ariaCurrent) + direction]?.click();
  }

  showForm() {
    const { view } = this;
    const { selection, data } = view;
    this.form.hidden = !selection;
    if (!selection) return;
    const fault = element("span", { className: "fault", role: "alert" });
    const edge = (name, label) => {
      const oninput = ({ target }) => {
        selection[name] = target.valueAsNumber;
        view.repaintOverlay();
      };
      const value = selection[name].toFixed(2);
      return element("input", { type: "number", step: "any", value, label, title: label, oninput });
    };
    const classes = [["", "Is really…"], ...data.classes.map((c) => [c.name, classLabel(c)])];
    const correct = (teach) => () => {
      if (!(selection.top < selection.base)) fault.textContent = "Put the top above the base.";
      else if (!selection.facies) fault.textContent = "Choose a class.";
      else view.correct(teach);
    };
    const alone = "Give these depths the class, and leave the rest as it is";
    const teach = "Give these depths the class, and let similar rock in this well follow";
    this.form.replaceChildren(
      element("div", { className: "row" }, edge("top", "Top"), edge("base", "Base"), "MD"),
      dropdown("Class", classes, selection.facies, (name) => (selection.facies = name)),
      element(
        "div",
        { className: "row" },
        button("This interval", correct(false), { className: "primary", title: alone }),
        button("Teach the well", correct(true), { className: "primary", title: teach }),
      ),
      element(
        "div",
        { className: "row" },
        button("Why this call?", () => this.askWhy()),
        button("Cancel", () => view.select(null)),
      ),
      fault,
      this.answer,
    );
  }

  askWhy() {
    const { selection, outbox, wells } = this.view;
    selection.asked = (selection.top + selection.base) / 2;
    outbox.send("explain", { well: wells[0].name, depth: selection.asked });
    this.showAnswer();
  }

  showAnswer() {
    const { selection, data } = this.view;
    if (selection?.asked === undefined) this.answer.textContent = "";
    else if (data.explanation?.depth !== selection.asked) this.answer.textContent = "Working…";
    else this.answer.textContent = data.explanation.text;
  }
}
