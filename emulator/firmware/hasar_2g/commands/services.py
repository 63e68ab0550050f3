"""Mail and electronic invoicing. The emulator reaches neither, and answers as if they were not set up."""

from typing import Annotated

from msgspec import structs

from fiscalemu.emulator.core.rejection import Rejection
from fiscalemu.emulator.firmware.hasar_2g import replies
from fiscalemu.emulator.firmware.hasar_2g.commands.closing import find_document
from fiscalemu.emulator.firmware.hasar_2g.errors import GENERAL, Error
from fiscalemu.emulator.firmware.hasar_2g.examples import SALE
from fiscalemu.emulator.firmware.hasar_2g.fields import Count, DocumentCode, DocumentNumber, Plain, named
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, UNDESCRIBED, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import IDLE, MailServer


@command(
    None,
    "ConfigurarServidorCorreo",
    manual=GUIDE,
    example="ConfigurarServidorCorreo|DireccionIP=192.168.0.2|Puerto=25|DireccionRemitente=caja@example.com",
)
def set_mail_server(
    printer: Hasar2g,
    address: Annotated[Plain, named("DireccionIP")] = "",
    port: Annotated[int, Count(0, 65_535), named("Puerto")] = 25,
    sender: Annotated[Plain, named("DireccionRemitente")] = "",
    user: Annotated[Plain, named("Usuario")] = "",
    password: Annotated[Plain, named("Clave")] = "",
) -> None:
    """Stores the mail server's settings. Nothing ever connects to it."""
    printer.memory.mail = MailServer(address, port, sender, user, password)


@command(
    None,
    "ConsultarConfiguracionServidorCorreo",
    manual=GUIDE,
    query=True,
    example="ConsultarConfiguracionServidorCorreo",
)
def get_mail_server(printer: Hasar2g) -> replies.MailSettings:
    """Gives the mail server's settings."""
    return replies.MailSettings(*structs.astuple(printer.memory.mail))


@command(
    None,
    "EnviarDocumentoCorreo",
    states=IDLE,
    manual=GUIDE,
    example=(
        *SALE,
        "EnviarDocumentoCorreo|CodigoComprobante=Tique|NumeroComprobante=1|DireccionEMail=ana@example.com",
    ),
)
def mail_document(
    printer: Hasar2g,
    name: DocumentCode,
    number: DocumentNumber,
    address: Annotated[Plain, named("DireccionEMail")],
) -> None:
    """Would mail a document. It is always rejected, as on a printer without a mail server."""
    find_document(printer, name, number)
    raise Rejection(
        GENERAL, "the emulator sends no mail, as if no server were set up", Error.CMD_FIELD_NOT_LOADED
    )


@command(
    None,
    "ConsultarEstadoFacturaElectronica",
    manual=UNDESCRIBED,
    query=True,
    example="ConsultarEstadoFacturaElectronica",
)
def get_electronic_invoicing(printer: Hasar2g) -> replies.ElectronicInvoicing:
    """Gives the state of electronic invoicing, which is off."""
    return replies.ElectronicInvoicing(
        "Deshabilitado", "No", "No", "No", "Factura electrónica no configurada"
    )


@command(
    None,
    "ConsultarDatosFacturaElectronica",
    manual=UNDESCRIBED,
    query=True,
    example="ConsultarDatosFacturaElectronica",
)
def get_electronic_invoice(printer: Hasar2g) -> replies.ElectronicInvoice:
    """Gives the authorisation of the last electronic invoice. There is none, so every field is empty."""
    return replies.ElectronicInvoice()
