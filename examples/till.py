"""A small point-of-sale client for a Hasar 715F. It knows nothing of the emulator."""

import os
from decimal import Decimal

import serial

STX, ETX, ACK, NAK, DC4 = b"\x02", b"\x03", b"\x06", b"\x15", b"\x14"
FS = "\x1c"
TRIES = 8
REJECTED = 0x0078  # unknown command, bad field, wrong state, overflow
PAPER_OUT, DOCUMENT_OPEN = 0x0030, 0x2000


class PrinterError(Exception):
    """Something that the cashier has to hear about."""


class Till:
    def __init__(self, port, timeout=0.5, on_paper_out=lambda: None):
        self.line = serial.serial_for_url(port, 9600, timeout=timeout)
        self.on_paper_out = on_paper_out
        self.sequence = 0x20

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.line.close()

    def sell(self, *items):
        """Each item is a description, a quantity and a price with VAT. Returns the ticket's number."""
        printer, fiscal = self.command(0x2A)[:2]
        if int(printer, 16) & PAPER_OUT:
            raise PrinterError("Load paper first.")
        if int(fiscal, 16) & DOCUMENT_OPEN:  # left by a crash
            self.cancel()
        self.command(0x40, "T", "T")
        try:
            for text, quantity, price in items:
                self.command(
                    0x42, text, f"{quantity:.3f}", f"{Decimal(price):.2f}", "21.00", "M", "0.0", "0", "T"
                )
        except PrinterError:
            self.cancel()
            raise
        total = self.command(0x43, "N", "x", "0")[3]
        self.command(0x44, "Efectivo", total, "T", "0")
        return int(self.command(0x45)[2])

    def cancel(self):
        self.command(0x44, "Cancelar", "0.00", "C", "0")

    def close_day(self):
        """Returns the Z's number."""
        return int(self.command(0x39, "Z")[2])

    def command(self, opcode, *fields):
        reply = self.exchange(opcode, fields)
        if reply is None:
            raise PrinterError("The printer does not answer.")
        if int(reply[1], 16) & REJECTED:
            raise PrinterError(f"Command {opcode:02X} was rejected with status {reply[1]}.")
        return reply

    def exchange(self, opcode, fields, tries=TRIES):
        self.sequence = self.sequence + 2 if self.sequence < 0x7E else 0x20
        body = STX + bytes([self.sequence, opcode]) + FS.join(["", *fields]).encode("cp437") + ETX
        for _ in range(tries):
            # A retry is the very same frame. That is how the printer knows not to run it twice.
            self.line.write(body + checksum(body))
            if reply := self.read_reply():
                return reply
        return None

    def read_reply(self):
        """None after a NAK or a silence."""
        while (byte := self.line.read(1)) not in (b"", NAK):
            if byte == DC4:
                self.on_paper_out()
            elif byte == STX:
                body = STX + self.line.read_until(ETX)
                sound = self.line.read(4) == checksum(body)
                self.line.write(ACK if sound else NAK)
                if sound and body[1] == self.sequence:
                    return body[4:-1].decode("cp437").split(FS)
        return None


def checksum(body):
    return b"%04X" % (sum(body) & 0xFFFF)


def main(till_type):
    with till_type(os.environ["FISCALEMU_PORT"]) as till:
        print("Ticket", till.sell(("Yerba", 2, "60.50"), ("Pan", 1, "24.20")))


if __name__ == "__main__":
    main(Till)
