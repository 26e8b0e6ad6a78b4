// Building HTML. Text is only ever added as text, so a name in a user's file cannot be markup.

export function element(tag, properties = {}, ...children) {
  const { style, label, ...others } = properties;
  const node = Object.assign(document.createElement(tag), others);
  Object.assign(node.style, style);
  if (label) node.setAttribute("aria-label", label);
  node.append(...children.filter(Boolean));
  return node;
}

export function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

// `options` are pairs of a value and its text.
export function dropdown(label, options, value, onChoice) {
  const choices = options.map(([key, text]) =>
    element("option", { value: key, selected: key === value }, text),
  );
  const onchange = (event) => onChoice(options[event.target.selectedIndex][0]);
  return element("select", { label, title: label, onchange }, ...choices);
}

export function swatch(colour) {
  return element("i", { className: "swatch", style: { backgroundColor: colour } });
}

// A class goes by its name, with its code beside it.
export function classLabel({ name, description }) {
  return description && description !== name ? `${description} (${name})` : name;
}

export function shortNumber(value) {
  return String(Number(value.toPrecision(4)));
}

// A context that draws in CSS pixels, on a canvas that is as sharp as the screen.
export function clearedContext(canvas) {
  const ratio = window.devicePixelRatio;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  if (canvas.width !== Math.round(width * ratio)) canvas.width = Math.round(width * ratio);
  if (canvas.height !== Math.round(height * ratio)) canvas.height = Math.round(height * ratio);
  const context = canvas.getContext("2d");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.font = "11px sans-serif";
  context.textBaseline = "middle";
  return context;
}
