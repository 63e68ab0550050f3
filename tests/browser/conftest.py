import shutil
from contextlib import ExitStack

import pytest

from support.served import PATIENCE, PtyHost, Served


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    path = shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "These tests need Chromium on PATH. On Debian: apt-get install chromium"
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, or if the page asks anything of another machine."""
    troubles = []
    with browser.new_context(viewport={"width": 1360, "height": 860}) as context:
        page = context.new_page()
        page.on("pageerror", troubles.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and troubles.append(said.text))
        page.on(
            "request",
            lambda request: (
                request.url.removeprefix("blob:").startswith(("http://127.0.0.1:", "data:"))
                or troubles.append(request.url)
            ),
        )
        yield page
    assert not troubles


@pytest.fixture
def serve():
    """Starts `fiscalemu serve --http`: `serve(model, *options)`."""
    with ExitStack() as stack:
        yield lambda model, *options: stack.enter_context(Served(model, "--http", 0, *options))


@pytest.fixture
def inspect(page, serve):
    """Opens the inspector of a new printer, and gives a driver on its pty."""
    with ExitStack() as stack:

        def start(model="hasar-715f", *options):
            served = serve(model, *options)
            page.goto(served.ready["http"])
            page.get_by_role("status").get_by_text("Live").wait_for()
            return stack.enter_context(PtyHost(served.port, acknowledges=model.startswith("hasar")))

        yield start
