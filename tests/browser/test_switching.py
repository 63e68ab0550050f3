"""What the inspector's switches do to a driver, and how the page lives through changes."""

import signal

import pytest
from playwright.sync_api import expect

from support.control import item, sell
from support.served import PATIENCE, PtyHost, Served

pytestmark = pytest.mark.browser


def test_switching_the_paper_off_changes_the_drivers_reply(page, inspect):
    driver = inspect("hasar-441f")
    assert driver.send("2A").startswith("C080|")
    page.get_by_role("switch", name="Paper out", exact=True).check()
    expect(page.locator("#standing")).to_have_text("paper out")
    assert driver.send("2A").startswith("C0B0|")
    page.get_by_role("switch", name="Paper out", exact=True).uncheck()
    expect(page.locator("#standing")).to_be_hidden()
    assert driver.send("2A").startswith("C080|")


def test_a_fault_is_armed_strikes_and_is_removed(page, inspect):
    driver, armed = inspect(), page.locator("#armed li")
    page.locator("#fault [name=kind]").select_option("paper_out_after")
    page.get_by_label("On command").select_option("40")
    page.get_by_label("Times").fill("2")
    page.get_by_role("button", name="Arm the fault").click()
    expect(armed).to_contain_text("40 OpenFiscalReceipt, 2 times")
    assert int(driver.send("40|T|T")[:4], 16) & 0x20
    expect(armed).to_contain_text("once")
    expect(page.get_by_role("switch", name="Paper out", exact=True)).to_be_checked()
    expect(page.locator(".notice", has_text="struck command 40")).to_be_visible()
    armed.get_by_role("button").click()
    expect(armed).to_have_count(0)


def test_the_clock_and_the_power(page, inspect):
    driver = inspect()
    page.get_by_label("New time").fill("2030-05-06T07:08")
    page.get_by_role("button", name="Set", exact=True).click()
    expect(page.locator("#now")).to_have_text("2030-05-06 07:08")
    page.get_by_role("button", name="+25 hours").click()
    expect(page.locator("#now")).to_have_text("2030-05-07 08:08")
    assert driver.send("59").endswith("|300507|080800")
    driver.send("40|T|T", item())
    page.get_by_role("button", name="Power cycle").click()
    expect(page.locator(".piece.cancelled")).to_contain_text("Yerba")


def test_it_works_by_keyboard(page, inspect):
    sell(inspect())
    expect(page.locator(".piece.closed")).to_be_visible()

    def tab_to(target):
        for _ in range(40):
            page.keyboard.press("Tab")
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail(f"Tab never reached {target}")

    tab_to(page.get_by_role("tab", name="Conversation"))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    ticket = page.locator("#document-table").get_by_role("button", name="Ticket no. 1")
    tab_to(ticket)
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog").get_by_role("img")).to_be_visible()
    page.keyboard.press("Escape")
    expect(ticket).to_be_focused()
    cover = page.get_by_role("switch", name="Cover open")
    tab_to(cover)
    page.keyboard.press("Space")
    expect(page.locator("#standing")).to_have_text("cover open")
    expect(cover).to_be_focused()


def test_a_reset_empties_the_page_and_it_goes_on(page, inspect):
    driver = inspect()
    sell(driver, "Harina")
    expect(page.locator(".piece.closed")).to_contain_text("Harina")
    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Reset").click()
    expect(page.locator("#welcome")).to_be_visible()
    sell(driver, "Azucar")
    expect(page.locator(".piece.closed")).to_contain_text("Azucar")
    expect(page.locator("main")).not_to_contain_text("Harina")


def test_the_server_stops_under_the_page_and_the_page_finds_the_next(page, serve):
    first = serve("hasar-715f")
    page.goto(first.ready["http"])
    with PtyHost(first.port) as driver:
        sell(driver, "Harina")
    expect(page.locator(".piece.closed")).to_contain_text("Harina")
    first.process.send_signal(signal.SIGINT)
    assert first.process.wait(PATIENCE) == 0
    expect(page.get_by_role("status")).to_contain_text("No server")

    address = first.ready["http"].removeprefix("http://")
    with Served("hasar-615f", "--http", address) as second, PtyHost(second.port) as driver:
        sell(driver, "Azucar")
        expect(page.locator("#model")).to_contain_text("hasar-615f")
        expect(page.locator(".piece.closed")).to_contain_text("Azucar")
        expect(page.locator("main")).not_to_contain_text("Harina")


def test_a_quiet_page_only_waits(page, serve):
    with page.expect_request(lambda request: "/changes" in request.url and "wait=60" in request.url):
        page.goto(serve("hasar-715f").ready["http"])
    asked = []
    page.on("request", asked.append)
    page.wait_for_timeout(1000)
    assert not asked
    assert page.evaluate("document.getAnimations().length") == 0


def test_choosing_among_printers(page, serve, tmp_path):
    config = tmp_path / "shop.toml"
    config.write_text('[[printer]]\nname = "front"\n[[printer]]\nname = "back"\nmodel = "hasar-615f"\n')
    served = serve("hasar-715f", "--config", config)
    with PtyHost(served.ready["printers"]["back"]["port"]) as driver:
        sell(driver, "Harina")
    page.goto(served.ready["http"])
    expect(page.locator("#welcome")).to_be_visible()
    page.get_by_role("combobox", name="Printer").select_option("back")
    expect(page.locator("#roll")).to_contain_text("Harina")
    page.reload()
    expect(page.locator("#roll")).to_contain_text("Harina")
    page.get_by_role("combobox", name="Printer").select_option("front")
    expect(page.locator("#roll")).not_to_contain_text("Harina")


def test_the_page_asks_for_the_token(page, serve):
    served = serve("hasar-715f", "--token", "sesame")
    with PtyHost(served.port) as driver:
        sell(driver)
    page.goto(served.ready["http"])
    for token, then in (("barley", "The token is wrong."), ("sesame", "Live")):
        page.get_by_label("Token").fill(token)
        page.keyboard.press("Enter")
        expect(page.get_by_text(then, exact=True)).to_be_visible()
    page.get_by_role("button", name="Ticket no. 1").click()
    expect(page.get_by_role("img", name="Ticket no. 1")).to_be_visible()


@pytest.mark.parametrize("mark", ["#", "?"])
def test_a_token_in_the_address_is_taken_out_of_it(page, serve, mark):
    url = serve("hasar-715f", "--token", "sesame").ready["http"]
    page.goto(f"{url}/{mark}token=sesame")
    expect(page.locator("#welcome")).to_be_visible()
    assert page.url == f"{url}/"
