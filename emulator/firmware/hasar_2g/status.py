"""The three status words, which XML and JSON carry as lists of these names."""

from fiscalemu.emulator.core.memory import BAD_FISCAL_MEMORY
from fiscalemu.emulator.core.rejection import Rejection
from fiscalemu.emulator.firmware.hasar_2g.memory import Stage
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL

PRINTER_BITS = {
    0: "ImpresoraOcupada",
    2: "ErrorImpresora",
    3: "ImpresoraOffLine",
    4: "FaltaPapelJournal",
    5: "FaltaPapelReceipt",
    8: "TapaAbierta",
    14: "CajonAbierto",
    15: "OrLogico",
}
FISCAL_BITS = {
    0: "ErrorMemoriaFiscal",
    1: "ErrorMemoriaTrabajo",
    2: "ErrorMemoriaAuditoria",
    3: "ErrorGeneral",
    4: "ErrorParametro",
    5: "ErrorEstado",
    6: "ErrorAritmetico",
    7: "MemoriaFiscalLlena",
    8: "MemoriaFiscalCasiLlena",
    9: "MemoriaFiscalInicializada",
    12: "DocumentoFiscalAbierto",
    13: "DocumentoAbierto",
    15: "ErrorEjecucion",
}
AUXILIARY_BITS = {
    0: "MemoriaAuditoriaLlena",
    1: "MemoriaAuditoriaCasiLlena",
    2: "DatosClienteAlmacenados",
    3: "CodigoBarrasAlmacenado",
    4: "ModoEntrenamiento",
    5: "UltimoComprobanteFueCancelado",
    6: "CajeroActivo",
}
_STATES = {
    Stage.SELLING: "VendiendoItems",
    Stage.TEXT: "ImprimiendoTextoFiscal",
    Stage.ADJUSTED: "RealizandoOperacionAjuste",
    Stage.TAXED: "IngresandoOtrosTributos",
    Stage.PAYING: "Pagando",
    Stage.CONCEPTS: "ImprimiendoLineasRecibo",
    Stage.GENERIC: "ImprimiendoTextoNoFiscal",
}


def printer_word(printer: Hasar2gPrinter) -> str:
    conditions = printer.conditions
    trouble = conditions.printer_error << 2 | conditions.offline << 3 | conditions.paper_out << 5
    trouble |= conditions.cover_open << 8
    return f"{trouble | conditions.drawer_open << 14 | bool(trouble) << 15:04X}"


def fiscal_word(printer: Hasar2gPrinter, rejection: Rejection | None) -> str:
    memory = printer.memory
    bits = 0 if printer.training else 0x200
    if rejection:
        bits |= 0x8000 | int(rejection.blame)
    if memory.blocked:
        bits |= 0x01 if memory.blocked == BAD_FISCAL_MEMORY else 0x02
    if printer.memory_almost_full:
        bits |= 0x180 if printer.memory_full else 0x100
    if memory.draft:
        bits |= 0x3000 if memory.draft.code in FISCAL else 0x2000
    return f"{bits:04X}"


def auxiliary_word(printer: Hasar2gPrinter) -> int:
    memory = printer.memory
    stored = ("buyer" in memory.parties) << 2 | bool(memory.barcode) << 3
    return stored | printer.training << 4 | memory.last_cancelled << 5 | bool(memory.cashier) << 6


def internal_state(printer: Hasar2gPrinter) -> str:
    memory = printer.memory
    if memory.blocked:
        return "ControladorFiscalBloqueado"
    if printer.lifecycle.retired:
        return "ControladorFiscalDadoDeBaja"
    if draft := memory.draft:
        return (draft.stage is Stage.SELLING and draft.doing) or _STATES[draft.stage]
    return "EnJornadaFiscal" if memory.day.opened_at else "InicioJornadaFiscal"
