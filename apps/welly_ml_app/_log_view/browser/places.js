// Where the user was in each well. The tab remembers at once, which covers a reload; the server
// is told later, so that scrolling never waits for it.

const STORAGE_PREFIX = "welly_ml place ";
const SENDING_DELAY_MS = 150;
let unsent = {};

export function rememberPlace(name, top, base) {
  const place = { top, base, time: Date.now() };
  sessionStorage.setItem(STORAGE_PREFIX + name, JSON.stringify(place));
  unsent[name] = place;
}

// The places that the server has not yet been told, which the caller must now tell it.
export function takeUnsentPlaces() {
  const places = unsent;
  unsent = {};
  return places;
}

// Calls `send` soon after the pointer has left, unless it has clicked elsewhere by then: a message
// that is sent along with a click on another page's link brings Streamlit back to this page.
export function onLeaving(node, send) {
  node.onpointerleave = () => {
    const timer = setTimeout(send, SENDING_DELAY_MS);
    addEventListener("pointerdown", () => clearTimeout(timer), { capture: true, once: true });
  };
}

// The newer of the tab's and the server's, or null.
export function recallPlace(name, fromServer) {
  const fromTab = JSON.parse(sessionStorage.getItem(STORAGE_PREFIX + name));
  return fromTab && !(fromServer?.time > fromTab.time) ? fromTab : fromServer;
}
