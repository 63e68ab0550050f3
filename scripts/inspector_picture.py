"""Draws docs/images/inspector.png: the inspector, in Chromium, over a printer in the middle of a sale."""

import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

PICTURE = Path(__file__).parents[1] / "docs" / "images" / "inspector.png"
PROGRAM = Path(sys.executable).with_name("fiscalemu")
CLOCK = "2024-03-01T10:00:00"
COMMANDS = [
    "40|T|T",
    "42|Yerba mate 1 kg|2.0|34.50|21.00|M|0.0|1|T",
    "42|Pan francés|0.5|18.00|10.50|M|0.0|1|T",
    "44|Efectivo|100.00|T|0",
    "45",
    "7B",
    "40|T|T",
    "42|Dulce de leche|1.0|22|21.00|M|0.0|1|T",
    "42|Alfajor|1.0|9,50|21.00|M|0.0|0|T",
]


def photograph(url: str) -> Image.Image:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1360, "height": 836}, reduced_motion="reduce")
        page.goto(url)
        page.get_by_label("On command").select_option("45")
        page.get_by_role("button", name="Arm the fault").press("Enter")
        expect(page.locator(".notice")).to_be_visible()
        expect(page.locator("#armed li")).to_be_visible()
        expect(page.locator(".piece.open")).to_be_visible()
        page.evaluate("document.activeElement.blur()")
        return Image.open(io.BytesIO(page.screenshot()))


def main() -> None:
    serve = [PROGRAM, "serve", "--model", "hasar-615f", "--clock", CLOCK, "--http", "0", "--json"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE) as server:
        try:
            ready = json.loads(server.stdout.readline())
            send = [PROGRAM, "send", "--port", ready["port"], "--no-status", "--keep-going", *COMMANDS]
            subprocess.run(send, stdout=subprocess.DEVNULL)  # the last command is meant to be rejected
            photograph(ready["http"]).save(PICTURE, optimize=True)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
