"""Sending commands with spoiled fields, and what must hold afterwards."""


def send_spoiled(wire, chance, commands, spoils):
    """One of `commands`, now and then with some of its fields from `spoils`. Returns the fiscal word."""
    fields = chance.choice(commands).split("|")
    while len(fields) > 1 and chance.random() < 0.3:
        fields[chance.randrange(1, len(fields))] = chance.choice(spoils)
    word = int(wire.send("|".join(fields)).split("|")[1], 16)  # fails on an emulator fault
    assert wire.exchange.accepted == (word < 0x8000)
    return word


def checked_totals(wire):
    """Close the day, and check that the Zs add up to the fiscal documents. Returns each one's total."""
    wire.controller.power_cycle()
    wire.ok("39|Z")
    documents = wire.documents
    totals = [
        each.total for each in documents if each.sale and each.status == "closed" and each.kind != "dnfh"
    ]
    days = [record.period for record in wire.controller.journal.records("z")]
    assert sum(totals) == sum(day.sales.total + day.credits.total for day in days) > 0
    assert all(len(row) <= document.columns for document in documents for row in document.lines)
    return totals
