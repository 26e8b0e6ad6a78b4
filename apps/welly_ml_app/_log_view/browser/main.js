// What Streamlit calls after each run of the page. The view outlives the runs, and so keeps its
// place, its selection and its open menu.

import { unpack } from "./payload.js";
import { LogView } from "./view.js";

const LEAST_HEIGHT = 420;
const HEIGHT_CHECK_MS = 250; // what stands above the view can change without its being told
const mounted = new WeakMap();

export default function render({ parentElement, data, setStateValue }) {
  if (!mounted.has(parentElement)) mounted.set(parentElement, mount(parentElement));
  const { view, unmount } = mounted.get(parentElement);
  const unpacked = unpack(data);
  fillWindow(view.node, unpacked.room_below);
  view.update(unpacked, setStateValue);
  return unmount;
}

function mount(parent) {
  const view = new LogView();
  parent.append(view.node);
  const observer = new ResizeObserver(() => view.wells && view.resized());
  observer.observe(view.paper);
  const timer = setInterval(() => fillWindow(view.node, view.data.room_below), HEIGHT_CHECK_MS);
  const unmount = () => {
    observer.disconnect();
    clearInterval(timer);
    view.node.remove();
    mounted.delete(parent);
  };
  return { view, unmount };
}

// Down to the bottom of the window. Far down a page, it takes a whole window's height instead.
function fillWindow(node, roomBelow) {
  const scrolled = document.querySelector(".stMain")?.scrollTop ?? 0;
  const room = window.innerHeight - roomBelow - (node.getBoundingClientRect().top + scrolled);
  const height = room >= LEAST_HEIGHT ? room : Math.max(window.innerHeight - 100, LEAST_HEIGHT);
  node.style.height = `${Math.floor(height)}px`;
}
