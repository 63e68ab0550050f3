"""Finding things in the inspector: names, bytes, search, links, addresses and the console."""

import os

import pytest
from playwright.sync_api import expect

from support.control import item, sell

pytestmark = pytest.mark.browser


def test_fields_are_named_and_understood_and_their_bytes_are_there(page, inspect):
    inspect("epson-tm-2000af+").send("40", "42|Yerba|1000|5000|2100|M|1|0", "43|N")
    subtotal, sold = page.locator(".exchange").first, page.locator(".exchange").nth(1)
    expect(sold.locator(".field", has_text="price")).to_have_text("price500050.00")
    expect(subtotal.locator("summary .field", has_text="000000005000").first).to_contain_text("50.00")
    sold.locator("summary").click()
    expect(sold.locator(".raw")).to_contain_text("B<FS>Yerba<FS>1000")
    page.get_by_role("tab", name="Bytes").click()
    page.get_by_label("In hex").check()
    expect(page.locator("#bytes li").last).to_contain_text("02 22 40 03 30 30 36 37")


def test_a_damaged_frame_is_shown_with_its_cause(page, inspect):
    os.write(inspect().fd, b"\x02 *\x030079")
    expect(page.locator(".problem")).to_contain_text("decimal")
    expect(page.locator(".problem code")).to_have_text("<STX> *<ETX>0079")
    expect(page.locator("#welcome")).to_be_hidden()


def test_filters_and_the_open_tab_survive_a_reload(page, inspect):
    driver = inspect()
    sell(driver, "Harina")
    sell(driver, "Yerba")
    page.get_by_label("Only this opcode").select_option("42")
    expect(page.locator(".exchange")).to_have_count(2)
    page.get_by_label("Search the commands").fill("harina")
    page.get_by_role("tab", name="Totals").click()
    page.reload()
    expect(page.locator("#totals")).to_be_visible()
    page.get_by_role("tab", name="Conversation").click()
    expect(page.locator(".exchange")).to_have_count(1)
    expect(page.get_by_label("Only this opcode")).to_have_value("42")


def test_a_command_leads_to_its_document_and_back(page, inspect):
    driver = inspect()
    sell(driver, "Harina")
    driver.send("40|T|T", item())
    page.get_by_role("button", name="document 2").first.click()
    expect(page.locator("#viewer-title")).to_have_text("Ticket no. 2")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="document 1").first.click()
    expect(page.locator("#viewer-title")).to_have_text("Ticket no. 1")
    page.reload()
    expect(page.get_by_role("img", name="Ticket no. 1")).to_be_visible()
    page.get_by_role("button", name="Its commands").click()
    expect(page.locator(".exchange .opcode")).to_have_text(["45", "44", "42", "40"])
    page.get_by_role("button", name="Show all").click()
    expect(page.locator(".exchange")).to_have_count(6)


def test_the_console_sends_commands_and_says_what_it_cannot(page, inspect):
    inspect("hasar-pt-1000f")
    for command in ("AbrirDocumento|CodigoComprobante=Tique", "98"):
        page.get_by_label("Console").fill(command)
        page.get_by_label("Console").press("Enter")
    expect(page.locator(".exchange.accepted strong")).to_have_text(["Cancelar", "AbrirDocumento"])
    page.get_by_label("Console").fill("4000|T")
    page.get_by_role("button", name="Send").click()
    expect(page.locator("#trouble")).to_contain_text("is not a command")
