"""Regenerates the README's ticket: `make pictures`."""

from contextlib import closing
from datetime import datetime
from pathlib import Path

from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.firmware import switch_on
from fiscalemu.emulator.transcripts.notation import parse_command

SALE = [
    "40|T|T",
    "42|Yerba mate 1 kg|2.0|42.50|21.00|M|0.0|0|T",
    "42|Café molido|1.0|63.90|21.00|M|0.0|0|T",
    "42|Pan francés|0.75|18.00|10.50|M|0.0|0|T",
    "44|Efectivo|200.00|T|0",
    "5A|1|200000000001|N|P",
    "45",
]


def ticket() -> bytes:
    config = Config(headers={11: "Gracias por su compra"})
    with closing(switch_on("hasar-715f", clock=datetime(2024, 3, 1, 10, 30), config=config)) as controller:
        for command in SALE:
            controller.execute(parse_command(command))
        if reasons := [exchange.reason for exchange in controller.journal.exchanges() if exchange.reason]:
            raise SystemExit(reasons[0])
        return controller.journal.documents()[-1].png()


if __name__ == "__main__":
    file = Path(__file__).parents[1] / "docs" / "images" / "ticket.png"
    file.parent.mkdir(exist_ok=True)
    file.write_bytes(ticket())
    print(file)
