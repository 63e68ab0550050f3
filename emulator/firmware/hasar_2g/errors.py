"""The identifiers that ConsultarUltimoError gives, with the printer's texts."""

from enum import IntEnum
from typing import Self

from fiscalemu.emulator.core.rejection import Blame, Rejection


class Error(IntEnum):
    """The numbers are the emulator's own, and never go on the wire."""

    text: str

    def __new__(cls, text: str | int) -> Self:
        member = int.__new__(cls, number := len(cls.__members__) + 1)
        member._value_, member.text = number, str(text)
        return member

    NO_CURRENT_ERROR = "Sin error"
    CMD_UNRECOGNIZED_COMMAND = "Comando no reconocido"
    CMD_PARAM_NOT_PRESENT = "Parámetro obligatorio no especificado"
    CMD_PARAM_SYNTAX_ERROR = "Error sintáctico en parámetro"
    CMD_PARAM_OUT_OF_RANGE = "Parámetro fuera de su rango de validez"
    CMD_PARAM_SEMANTIC_ERROR = "Error semántico en parámetro"
    CMD_FIELD_NOT_LOADED = "Dato obligatorio no ingresado previamente"
    CMD_INVALID_STATE = "Operación no válida para el estado fiscal actual"
    CMD_INVALID_OPERATION = "Intento de ejecución de operación no válida"
    CMD_BAD_BARCODE_LENGTH = "Error en longitud de código de barras"
    CMD_BAD_BARCODE_FORMAT = "Error en formato de código de barras"
    CMD_DATA_NOT_FOUND = "Dato no encontrado"
    POS_NO_MORE_CHANGES = "No se pueden realizar más cambios"
    POS_BAD_WORKING_MEMORY_RECORD = "Error de memoria de trabajo"
    POS_BLOCKED = "Controlador bloqueado"
    POS_INVALID_STATE = "Error en estado de controlador"
    POS_REPORT_GAP = "Jornadas fiscal no consecutiva a la última bajada"
    POS_DOCUMENT_BEYOND_FISCAL_DAY = "Documento excede jornada fiscal"
    AUDIT_EMPTY_FISCAL_DAY_RANGE = "Rango de jornadas fiscales no arrojó resultados"
    ARITHMETIC_DOCUMENT_LIMIT_OVERFLOW = "Excede el límite de documento"
    ARITHMETIC_END_CONSUMER_LIMIT_OVERFLOW = "Excede limite para consumidor final"
    ARITHMETIC_VAT_TABLE_OVERFLOW = "Excede tabla de IVA"
    ARITHMETIC_NEGATIVE_TOTAL = "El total se hace negativo"
    ARITHMETIC_NEGATIVE_VAT = "El IVA se hace negativo"
    ARITHMETIC_DAILY_LIMIT_OVERFLOW = "Excede máximo diario"
    ARITHMETIC_INVALID_NET_AMOUNT_FOR_DISCOUNT = "El monto excede la base descontable"
    ARITHMETIC_NO_TOTAL_AMOUNT_FOR_TAX = "No hay venta previa a la emisión del tributo"
    ARITHMETIC_TAX_AMOUNT_GREATER_THAN_PRICE = "Impuesto interno fijo mayor a monto final del ítem"
    ARITHMETIC_TYPE_OVERFLOW = "Operación excede el límite numérico máximo"
    ARITHMETIC_ZERO_SUBTOTAL = "Subtotal cero no permitido"
    ARITHMETIC_ZERO_AMOUNT = "Monto cero no permitido"
    ARITHMETIC_TAX_TABLE_OVERFLOW = "Excede tabla de otros tributos"
    XML_TOKEN_MISMATCH = "Token inesperado"
    JSON_SYNTAX_ERROR = "Error de sintaxis"


GENERAL = Blame.UNKNOWN_COMMAND  # this family's ErrorGeneral has that bit


class Failure(Rejection):
    """With the context that the printer gives, where a capture shows it."""

    def __init__(self, error: Error, reason: str, context: str) -> None:
        super().__init__(GENERAL, reason, error)
        self.context = context


def bad_value(field: str, reason: str, error: Error = Error.CMD_PARAM_SEMANTIC_ERROR) -> Rejection:
    return Rejection(Blame.BAD_FIELD, f"{field} {reason}", error, field)


def not_found(reason: str) -> Rejection:
    return Rejection(GENERAL, reason, Error.CMD_DATA_NOT_FOUND)
