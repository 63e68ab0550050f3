"""One ticket through pyfiscalprinter, on Python 2.7, for a sweep. Argument: hasar or epson."""

import os
import sys

from pyfiscalprinter.epsonFiscal import EpsonPrinter
from pyfiscalprinter.hasarPrinter import HasarPrinter

driver, model = {"hasar": (HasarPrinter, "715v2"), "epson": (EpsonPrinter, "tickeadoras")}[sys.argv[1]]
printer = driver(deviceFile=os.environ["FISCALEMU_PORT"], model=model)
printer.openTicket()
printer.addItem("Yerba", 2, 60.5, 21.0, None, None)
printer.addPayment("Efectivo", 121)
printer.closeDocument()
