"""Using the app in a browser, as a person would. Everything waits on a condition."""

from playwright.sync_api import expect

PATIENCE = 120_000  # in milliseconds; reached only if something is broken

expect.set_options(timeout=PATIENCE)

_TRACK = """(node, id) => {
    const track = node.view.wells[0].tracks.find((track) => track.id === id);
    return [track.left, track.pixels];
}"""
_COLOUR = """(node, [x, y]) => {
    const pixel = node.view.logCanvas.getContext("2d").getImageData(x, y, 1, 1).data;
    return "#" + [...pixel.slice(0, 3)].map((v) => v.toString(16).padStart(2, "0")).join("");
}"""
_FRAME = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def upload(page, paths):
    page.locator("input[type=file]").first.set_input_files(paths)


def go(page, title):
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(title)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def tab(page, name):
    page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True).click()


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    download.value.save_as(folder / download.value.suggested_filename)
    return folder / download.value.suggested_filename


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()


class LogView:
    """The log view of a page. Depths are measured, in its first well."""

    def __init__(self, page):
        self.page = page
        self.node = page.locator(".log-view[data-wells]")
        self.canvas = self.node.get_by_role("img", name="Logs")
        expect(self.node).to_be_visible()

    def settle(self):
        """Wait until the server has answered all that the view has sent, and that is drawn."""
        self.page.wait_for_function(
            "node => node.view.outbox.events.length === 0", arg=self.node.element_handle()
        )
        expect(self.page.locator(".stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )
        self.page.evaluate(_FRAME)
        return self

    def depths(self):
        """The top and base of what was last drawn."""
        self.page.evaluate(_FRAME)
        return tuple(float(self.node.get_attribute(f"data-{end}")) for end in ("top", "base"))

    def button(self, name):
        return self.node.get_by_role("button", name=name, exact=True)

    def _on_canvas(self, track, depth, share):
        left, pixels = self.node.evaluate(_TRACK, track)
        y = self.node.evaluate("(node, z) => node.view.pixelOf(node.view.wells[0], z)", depth)
        return left + share * (pixels - 1), y

    def point(self, track, depth, share=0.5):
        """On the page; `share` runs from 0 at the track's left edge to 1 at its right."""
        (x, y), box = self._on_canvas(track, depth, share), self.canvas.bounding_box()
        return box["x"] + x, box["y"] + y

    def colour(self, track, depth, share=0.04):
        self.page.evaluate(_FRAME)
        return self.node.evaluate(_COLOUR, self._on_canvas(track, depth, share))

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=4)
        self.page.mouse.up()

    def wheel(self, pixels, key=None):
        """Turn the wheel over the middle of the logs, and wait for them to move."""
        before, box = self.node.get_attribute("data-top"), self.canvas.bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        if key:
            self.page.keyboard.down(key)
        self.page.mouse.wheel(0, pixels)
        expect(self.node).not_to_have_attribute("data-top", before)
        if key:
            self.page.keyboard.up(key)
