"""What every page must satisfy."""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

PHONE = {"width": 360, "height": 740}
DESKTOP = {"width": 1280, "height": 800}


def check_page(page, name):
    """Assert that axe finds nothing, and that the page does not scroll sideways on a phone.

    With SCREENSHOTS set to a folder, also save the page there at both widths, light and dark.
    """
    # axe would fetch stylesheets for one experimental rule, which the site's policy forbids.
    results = Axe().run(page, options={"resultTypes": ["violations"], "preload": False})
    assert results.violations_count == 0, f"{name}: {results.generate_report()}"
    size = page.viewport_size
    if folder := os.environ.get("SCREENSHOTS"):
        for viewport in (PHONE, DESKTOP):
            page.set_viewport_size(viewport)
            for scheme in ("dark", "light"):
                page.emulate_media(color_scheme=scheme)
                path = Path(folder, f"{name}-{viewport['width']}-{scheme}.png")
                page.screenshot(path=path, full_page=True, caret="initial")
    page.set_viewport_size(PHONE)
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size(size)
    assert width <= PHONE["width"], f"{name} is {width} px wide on a phone"
