"""AFIP's numbered lists, with the names that are printed for them."""

from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

EXEMPT, UNTAXED = "E", "N"  # in place of a VAT rate
STATUS_CODES = {
    TaxStatus.REGISTERED: 1,
    TaxStatus.NOT_LIABLE: 3,
    TaxStatus.EXEMPT: 4,
    TaxStatus.FINAL_CONSUMER: 5,
    TaxStatus.MONOTRIBUTO: 6,
    TaxStatus.UNCATEGORISED: 7,
    TaxStatus.OCCASIONAL: 12,
    TaxStatus.SOCIAL_MONOTRIBUTO: 13,
    TaxStatus.SOCIAL_OCCASIONAL: 14,
}

CUIT, CUIL, UNIDENTIFIED = "CUIT", "CUIL", "Sin identificar"
_PROVINCES = {
    1: "Buenos Aires",
    2: "Catamarca",
    3: "Córdoba",
    4: "Corrientes",
    5: "Entre Ríos",
    6: "Jujuy",
    7: "Mendoza",
    8: "La Rioja",
    9: "Salta",
    10: "San Juan",
    11: "San Luis",
    12: "Santa Fe",
    13: "Santiago del Estero",
    14: "Tucumán",
    16: "Chaco",
    17: "Chubut",
    18: "Formosa",
    19: "Misiones",
    20: "Neuquén",
    21: "La Pampa",
    22: "Río Negro",
    23: "Santa Cruz",
    24: "Tierra del Fuego",
}
ID_TYPES = {
    **dict.fromkeys(("0", "CI"), "CI Policía Federal"),
    **{str(code): f"CI {province}" for code, province in _PROVINCES.items()},
    "30": "Cert. de Migración",
    **dict.fromkeys(("80", "CUIT"), CUIT),
    **dict.fromkeys(("86", "CUIL"), CUIL),
    "87": "CDI",
    "88": "Padrón Anses",
    **dict.fromkeys(("89", "LE"), "LE"),
    **dict.fromkeys(("90", "LC"), "LC"),
    "91": "CI extranjera",
    "92": "En trámite",
    "93": "Acta nacimiento",
    **dict.fromkeys(("94", "PASS"), "Pasaporte"),
    "95": "CI Bs. As. RNP",
    **dict.fromkeys(("96", "DNI"), "DNI"),
    "99": UNIDENTIFIED,
}
UNITS = {
    0: "",
    1: "kg",
    2: "m",
    3: "m2",
    4: "m3",
    5: "l",
    7: "u",
    14: "g",
    15: "mm",
    16: "mm3",
    17: "Km",
    18: "hl",
    20: "cm",
    27: "cm3",
    29: "t",
    41: "mg",
    47: "ml",
}

CASH, OTHER = 8, 99
PAYMENT_MEANS = {
    1: "Carta de Crédito Documentario",
    2: "Cartas de Crédito Simple",
    3: "Cheque",
    4: "Cheques Cancelatorios",
    5: "Crédito Documentario",
    6: "Cuenta Corriente",
    7: "Deposito",
    CASH: "Efectivo",
    9: "Endoso de Cheque",
    10: "Factura de Crédito",
    11: "Garantías Bancarias",
    12: "Giros",
    13: "Letras de Cambio",
    14: "Medios de Pago de comercio Exterior",
    15: "Orden de Pago Documentaria",
    16: "Orden de Pago Simple",
    17: "Pago contra reembolso",
    18: "Remesa Documentaria",
    19: "Remesa Simple",
    20: "Tarjeta de Crédito",
    21: "Tarjeta de Débito",
    22: "Ticket",
    23: "Transferencia Bancaria",
    24: "Transferencia No Bancaria",
    OTHER: "Otros medios de Pago",
}

VAT_PERCEPTION, ITEM_TAX = 6, 10
OTHER_TAXES = {
    1: "Impuestos nacionales",
    2: "Impuestos provinciales",
    3: "Impuestos municipales",
    4: "Impuestos internos",
    5: "IIBB",
    VAT_PERCEPTION: "Percepción de IVA",
    7: "Percepción de IIBB",
    8: "Percepciones por Impuestos Municipales",
    9: "Otras Percepciones",
    ITEM_TAX: "Impuesto interno a nivel ítem",
    OTHER: "Otros",
}


DISCOUNT_UNIT, ADJUSTMENT_UNIT, ADVANCE_UNIT = 99, 91, 97  # the units of what is no goods
DISCOUNT_GTIN, SURCHARGE_GTIN = "7790001001030", "7790001001047"
