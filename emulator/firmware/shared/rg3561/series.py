"""AFIP's document codes. Each has its own numbering, whose series is the code in three digits."""

from fiscalemu.emulator.core.memory import Kind

TICKET, TICKET_CREDIT = 83, 110
Z_REPORT, X_REPORT = 80, 941
GENERIC, INTERNAL, MESSAGE = 910, 950, 923
CLOCK_CHANGE, STATUS_CHANGE, GROSS_INCOME_CHANGE = 951, 952, 953
QUOTE, PROMISSORY_NOTE, VOUCHER, PHARMACY = 903, 920, 922, 925

LETTERED: dict[Kind, dict[str, int]] = {
    "invoice": {"A": 81, "B": 82, "C": 111, "M": 118},
    "credit-note": {"A": 112, "B": 113, "C": 114, "M": 119},
    "debit-note": {"A": 115, "B": 116, "C": 117, "M": 120},
    "receipt": {"A": 4, "B": 9, "C": 15, "M": 54},
}
_NAMES = {
    "invoice": "TIQUE FACTURA",
    "credit-note": "TIQUE NOTA DE CREDITO",
    "debit-note": "TIQUE NOTA DE DEBITO",
    "receipt": "RECIBO",
}
FISCAL = {TICKET: "TIQUE", TICKET_CREDIT: "TIQUE NOTA DE CREDITO"} | {
    code: f"{_NAMES[kind]} {letter}" for kind, codes in LETTERED.items() for letter, code in codes.items()
}
DNFH = {
    91: "REMITO R",
    901: "REMITO X",
    902: "RECIBO X",
    QUOTE: "PRESUPUESTO X",
    907: "COMPROBANTE DONACION",
    911: "CAMBIO DE MERCADERÍA",
    912: "REPARTO / ENVIO A DOMICILIO",
    916: "CUENTA CORRIENTE / RESUMEN DE CUENTA",
    917: "DOCUMENTO DE PROMOCION",
    918: "INGRESO DE ESTACIONAMIENTO",
    919: "SALIDA DE ESTACIONAMIENTO",
    PROMISSORY_NOTE: "PAGARÉ",
    VOUCHER: "VOUCHER TARJETA DE CREDITO",
    PHARMACY: "USO INTERNO DE FARMACIA",
    935: "ENTRADA DE CAJERO",
    936: "SALIDA DE CAJERO",
    938: "INGRESO DE DINERO",
    939: "RETIRO DE DINERO",
    943: "CANJE DE PUNTOS",
    948: "PAGO DE SERVICIOS",
    949: "CONDICIONES DE CRÉDITO",
}
TITLES = {
    **FISCAL,
    **DNFH,
    Z_REPORT: "INFORME DIARIO DE CIERRE",
    X_REPORT: "TOTAL DE VENTAS",
    GENERIC: "DOCUMENTO GENÉRICO",
    INTERNAL: "DOCUMENTO DE USO INTERNO",
    MESSAGE: "MENSAJE DEL CONTROLADOR FISCAL",
    CLOCK_CHANGE: "CAMBIO DE FECHA Y HORA",
    STATUS_CHANGE: "CAMBIO DE CATEGORIZACION ANTE EL IVA",
    GROSS_INCOME_CHANGE: "CAMBIO DE INSCRIPCIÓN EN INGRESOS BRUTOS",
}

# The core knows the two reports by name.
SERIES = {code: f"{code:03}" for code in TITLES} | {Z_REPORT: "z", X_REPORT: "x"}
FISCAL_SERIES = tuple(SERIES[code] for code in FISCAL)
DNFH_SERIES = tuple(SERIES[code] for code in DNFH)
