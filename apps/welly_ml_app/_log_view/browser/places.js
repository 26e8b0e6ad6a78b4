// Where the user was in each well. The tab remembers at once, which covers a reload; the server
// is told later, so that scrolling never waits for it.

const STORAGE_PREFIX = "welly_ml place ";

export function rememberPlace(name, top, base) {
  const place = { top, base, time: Date.now() };
  sessionStorage.setItem(STORAGE_PREFIX + name, JSON.stringify(place));
  return place;
}

// The newer of the tab's and the server's, or null.
export function recallPlace(name, fromServer) {
  const fromTab = JSON.parse(sessionStorage.getItem(STORAGE_PREFIX + name));
  return fromTab && !(fromServer?.time > fromTab.time) ? fromTab : fromServer;
}
