"""What the inspector shows of a driver's work."""

import json
import shlex
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

from support.control import item, sell
from support.served import PROGRAM
from support.tills import ONE_PER_BRAND, till_for

pytestmark = pytest.mark.browser


@pytest.mark.parametrize("model", ONE_PER_BRAND)
def test_the_empty_page_says_how_to_connect_and_its_command_prints(page, serve, model):
    served = serve(model, "--tcp", 0)
    page.goto(served.ready["http"])
    expect(page.locator("#welcome")).to_contain_text(served.port)
    expect(page.locator("#welcome")).to_contain_text(served.ready["tcp"])
    _, *arguments = shlex.split(page.locator("#welcome-command").inner_text())
    subprocess.run([PROGRAM, *arguments], check=True)
    expect(page.locator("#roll").get_by_role("button", name="X report")).to_be_visible()


@pytest.mark.parametrize("model", ONE_PER_BRAND)
def test_a_sale_appears_without_a_reload(page, inspect, model):
    driver, till = inspect(model), till_for(model)
    page.evaluate("window.sameLoad = true")
    driver.send(till.open, till.item("Yerba", "121.00"))
    expect(page.locator("#roll .piece.open")).to_contain_text("Yerba")
    expect(page.locator("#welcome")).to_be_hidden()

    driver.send(till.pay("121.00"), till.close)
    expect(page.locator("#roll .piece.closed").last).to_contain_text("TOTAL")
    expect(page.locator("#roll .piece.open")).to_have_count(0)
    expect(page.locator(".exchange")).to_have_count(4)
    page.get_by_role("tab", name="Totals").click()
    expect(page.locator(".tiles dd").first).to_have_text("121.00")
    driver.send(till.z)
    expect(page.get_by_role("row", name="Z 1 2024-03-01 10:00 121.00 21.00")).to_be_visible()
    assert page.evaluate("window.sameLoad")


def test_a_rejection_shows_its_reason_fields_and_bits(page, inspect):
    inspect().send("40|T|T", "42|Pan|1.0|10|21.00|M|0.0|0|T", item(price="9,50"))
    rejected = page.locator(".exchange.rejected")
    expect(rejected.locator(".reason")).to_contain_text("field 3 (price) '9,50'")
    expect(rejected.locator(".field").nth(2)).to_have_text("price9,50")
    expect(rejected.get_by_text("B610 bad field")).to_be_visible()
    expect(page.locator(".warning")).to_contain_text("decimal point")
    page.get_by_label("Only problems and warnings").check()
    expect(page.locator(".exchange .opcode")).to_have_text(["42", "42"])


def test_text_from_the_wire_stays_text(page, inspect):
    markup = "<img src=x><b>a</b>"
    driver = inspect("hasar-615f")
    driver.send("40|T|T", f"42|{markup}|1.0|1.00|21.00|M|0.0|1|T", item(price=markup), item("bell\x07"), "45")
    for place in ("#roll", ".reason", ".field", "#display"):
        expect(page.locator(place, has_text="<img src=x>").first).to_be_visible()
    expect(page.locator(".field", has_text="bell␇")).to_be_visible()
    page.get_by_role("tab", name="Documents").click()
    expect(page.locator(".gist")).to_contain_text(markup)
    expect(page.locator("main img, main b")).to_have_count(0)


def test_double_width_keeps_the_grid_and_a_barcode_is_drawn(page, inspect):
    inspect().send("48", "49|\xf4WIDE|0", "49|12345678|0", "5A|2|9638507|N|P")
    expect(page.get_by_role("img", name="EAN8 96385074")).to_be_visible()
    width = """node => {
        const range = new Range();
        range.selectNodeContents(node);
        return range.getBoundingClientRect().width;
    }"""
    wide, plain = (page.locator("#roll").get_by_text(text).evaluate(width) for text in ("WIDE", "12345678"))
    assert wide == pytest.approx(plain, abs=1)


def test_documents_are_searched_and_downloaded(page, inspect):
    driver = inspect()
    sell(driver, "Harina", "50.00")
    for _ in range(51):
        sell(driver)
    page.get_by_role("tab", name="Documents").click()
    rows = page.locator("#document-table tbody tr")
    expect(rows.first).to_contain_text("Ticket no. 52")
    expect(rows).to_have_count(50)
    page.get_by_role("button", name="Show older").click()
    expect(rows).to_have_count(52)
    page.get_by_role("searchbox").fill("harina")
    expect(rows).to_have_count(1)
    rows.get_by_role("button").click()
    expect(page.get_by_role("img", name="Ticket no. 1")).to_be_visible()

    files = {}
    for name in ("text", "PNG", "JSON"):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Download as {name}").click()
        files[download.value.suggested_filename] = Path(download.value.path()).read_bytes()
    assert b"Harina" in files["000001-ticket.txt"]
    assert files["000001-ticket.png"].startswith(b"\x89PNG")
    assert json.loads(files["000001-ticket.json"])["total"] == "50.00"


def test_a_narrow_window_does_not_scroll_sideways(page, inspect):
    page.set_viewport_size({"width": 340, "height": 640})
    driver = inspect()
    sell(driver)
    driver.send(item("x" * 300), "39|Z")
    expect(page.locator("#roll")).to_contain_text("CIERRE")
    for tab, sign in (("Conversation", ".reason"), ("Documents", ".gist"), ("Totals", "#memory table")):
        page.get_by_role("tab", name=tab).click()
        expect(page.locator(sign)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_the_openapi_page_works_offline(page, serve):
    page.goto(serve("hasar-715f").ready["http"] + "/docs")
    page.get_by_text("Read Clock").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("2024-03-01T10:00:00")
