"""`till.py` with three bugs that real tills have. Each looks reasonable, and none shows on a good line."""

from till import NAK, TRIES, Till, main

ITEM, CLOSE = 0x42, 0x45


class CarelessTill(Till):
    def exchange(self, opcode, fields):
        if opcode == CLOSE:
            # Bug 1: "closing twice would be dangerous", so it gives up on a ticket that did close.
            return super().exchange(opcode, fields, tries=1)
        for _ in range(TRIES):
            # Bug 2: each retry is a new frame, so the printer sells the item again.
            reply = super().exchange(opcode, fields, tries=1)
            if reply or (opcode == ITEM and self.got_nak):
                # Bug 3: an item's reply has no data, so a NAK passes for it, and the item is never sold.
                return reply or ["0000", "0000"]
        return None

    def read_reply(self):
        first = self.line.read(1)
        self.got_nak = first == NAK
        return None if first in (b"", NAK) else super().read_reply()


if __name__ == "__main__":
    main(CarelessTill)
