"""A day's work through pyfiscalprinter, on Python 2.7. Arguments: the port, and the driver's model name."""

import json
import sys

from pyfiscalprinter.epsonFiscal import EpsonPrinter, PrinterException

stdout, sys.stdout = sys.stdout, sys.stderr  # the driver prints every command
printer = EpsonPrinter(deviceFile=sys.argv[1], model=sys.argv[2])
buyer = ("Comprador SA", "Calle 1", "20-11111111-2", "C", printer.IVA_TYPE_RESPONSABLE_INSCRIPTO)
seen = {}

printer.setHeader(["Almacen de la esquina"])
printer.setTrailer(["Gracias por su compra"])

printer.openTicket()
printer.addItem(["Oferta del dia", "Yerba"], 2, 60.5, 21.0, None, None)
printer.addItem("Pan", 1, 121.55, 10.5, 11.05, "Promo")
printer.addPayment("Efectivo", 300)
seen["ticket"] = printer.closeDocument()

printer.openBillTicket("A", *buyer)
printer.addItem("Caja", 1, 121.0, 21.0, None, None)
printer.addAdditional("Flete", 12.1, 21.0)
printer.addPayment("Cheque", 140)
seen["invoice"] = printer.closeDocument()

printer.openNonFiscalReceipt()
printer.printNonFiscalText("Total de envases: 3")
printer.closeDocument()

printer.openTicket()
printer.addItem("Error", 1, 10.0, 21.0, None, None)
try:
    printer.addItem("Regalo", 1, 20.0, 21.0, None, None, negative=True)
except PrinterException as error:
    seen["refused"] = str(error)
seen["cancelled"] = [printer.cancelAnyDocument(), printer.cancelAnyDocument()]

seen["last"] = [printer.getLastNumber("B"), printer.getLastNumber("A")]
seen["warnings"] = printer.getWarnings()
seen["x"] = printer.dailyClose("X")
seen["z"] = printer.dailyClose("Z")
printer.close()
json.dump(seen, stdout)
