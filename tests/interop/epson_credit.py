"""Invoices and credit notes through pyfiscalprinter, on Python 2.7. Arguments as for `epson_day.py`."""

import json
import sys

from pyfiscalprinter.epsonFiscal import EpsonPrinter

stdout, sys.stdout = sys.stdout, sys.stderr  # the driver prints every command
printer = EpsonPrinter(deviceFile=sys.argv[1], model=sys.argv[2])
company = ("A", "Comprador SA", "Calle 1", "20-11111111-2", "C", printer.IVA_TYPE_RESPONSABLE_INSCRIPTO)
person = ("B", "Juana Prueba", "Calle 2", "12345678", "2", printer.IVA_TYPE_CONSUMIDOR_FINAL)
numbers = []

for start, buyer, price in (
    (printer.openBillTicket, company, 242.0),
    (printer.openBillCreditTicket, company, 121.0),
    (printer.openBillCreditTicket, person, 60.5),
    (printer.openBillCreditTicket, person, 12.1),
):
    start(*buyer)
    printer.addItem("Caja", 1, price, 21.0, None, None)
    numbers.append(int(printer.closeDocument()))

last = [printer.getLastCreditNoteNumber("A"), printer.getLastCreditNoteNumber("B")]
printer.dailyClose("Z")
printer.close()
json.dump({"numbers": numbers, "last": last}, stdout)
