"""A day's work through pyfiscalprinter, on Python 2.7. Arguments: the port, and the driver's model name."""

import json
import sys

from pyfiscalprinter.hasarPrinter import HasarPrinter, PrinterException

printer = HasarPrinter(deviceFile=sys.argv[1], model=sys.argv[2])
buyer = ("Comprador SA", "Calle 1", "20-11111111-2", "C", printer.IVA_TYPE_RESPONSABLE_INSCRIPTO)
seen = {}

printer.openTicket()
printer.addItem(["Oferta del dia", "Yerba"], 2, 60.5, 21, None, None)
printer.addItem("Pan", 1, 121.55, 10.5, 11.05, "Promo")
printer.addPayment("Efectivo", 300)
seen["ticket"] = printer.closeDocument()

printer.openBillTicket("A", *buyer)
printer.addItem("Caja", 1, 121.0, 21, None, None)
printer.addPayment("Cheque", 121)
seen["invoice"] = printer.closeDocument()

try:
    printer.openBillCreditTicket("A", *buyer, reference="0001-00000001")
    printer.addItem("Caja", 1, 60.5, 21, None, None)
    seen["credit"] = printer.closeDocument()
except PrinterException as error:
    seen["credit"] = "unknown" if "no reconocido" in str(error) else repr(error)

printer.openNonFiscalReceipt()
printer.printNonFiscalText("Total de envases: 3")
printer.closeDocument()

printer.openTicket()
printer.addItem("Error", 1, 10.0, 21, None, None)
printer.cancelDocument()

seen["last"] = [printer.getLastNumber("B"), printer.getLastNumber("A")]
seen["x"] = printer.dailyClose("X")
seen["z"] = printer.dailyClose("Z")
printer.close()
print(json.dumps(seen))
