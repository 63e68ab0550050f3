"""The records of an accumulator query, one to a reply."""

from decimal import Decimal
from typing import Annotated, Any

from msgspec import defstruct

from fiscalemu.emulator.core.formats import Pointed, Whole
from fiscalemu.emulator.core.replies import Reply
from fiscalemu.emulator.firmware.hasar_2g import values
from fiscalemu.emulator.firmware.hasar_2g.fields import Named, named

RATES, TAXES = 10, 11  # places in a record

_Money = Annotated[Decimal, Pointed()]
_Count = Annotated[int, Whole()]
_Code = Annotated[str, Named(values.DOCUMENTS)]
_Record = Annotated[str, Named(values.RECORDS)]


class FinalRecord(Reply):
    """At the end."""

    record: Annotated[_Record, named("Registro")]


class CountRecord(Reply):
    """For each kind of non-fiscal document without amounts."""

    record: Annotated[_Record, named("Registro")]
    code: Annotated[_Code, named("CodigoComprobante")]
    first: Annotated[_Count, named("NumeroInicial")]
    last: Annotated[_Count, named("NumeroFinal")]


class DnfhRecord(Reply):
    """For each kind of non-fiscal document with amounts."""

    record: Annotated[_Record, named("Registro")]
    code: Annotated[_Code, named("CodigoComprobante")]
    first: Annotated[_Count, named("NumeroInicial")]
    last: Annotated[_Count, named("NumeroFinal")]
    total: Annotated[_Money, named("Total")]


class GlobalRecord(Reply):
    """After those of a day's documents."""

    record: Annotated[_Record, named("Registro")]
    cancelled: Annotated[_Count, named("DF_CantidadCancelados")]
    issued: Annotated[_Count, named("DF_CantidadEmitidos")]
    total: Annotated[_Money, named("DF_Total")]
    exempt: Annotated[_Money, named("DF_TotalExento")]
    untaxed: Annotated[_Money, named("DF_TotalNoGravado")]
    taxed: Annotated[_Money, named("DF_TotalGravado")]
    vat: Annotated[_Money, named("DF_TotalIVA")]
    taxes: Annotated[_Money, named("DF_TotalTributos")]
    dnfh_total: Annotated[_Money, named("DNFH_Total")]


class FiscalRecord(Reply):
    record: Annotated[_Record, named("Registro")]
    code: Annotated[_Code, named("CodigoComprobante")]
    first: Annotated[_Count, named("NumeroInicial")]
    last: Annotated[_Count, named("NumeroFinal")]
    cancelled: Annotated[_Count, named("CantidadCancelados")]
    total: Annotated[_Money, named("Total")]
    exempt: Annotated[_Money, named("TotalExento")]
    untaxed: Annotated[_Money, named("TotalNoGravado")]
    taxed: Annotated[_Money, named("TotalGravado")]
    vat: Annotated[_Money, named("TotalIVA")]
    taxes: Annotated[_Money, named("TotalTributos")]


def _with_tables(name: str, doc: str, *per_rate: str) -> Any:
    """A `FiscalRecord` that goes on with its numbered fields."""
    wire: list[tuple[str, Any]] = [
        (f"{field}_{place}", _Money) for place in range(1, RATES + 1) for field in per_rate
    ]
    for place in range(1, TAXES + 1):
        wire += [(f"CodigoTributo{place}", _TaxCode), (f"ImporteTributo{place}", _Money)]
    fields = [(field.lower(), Annotated[kind, named(field)]) for field, kind in wire]
    return defstruct(name, fields, bases=(FiscalRecord,), module=__name__, namespace={"__doc__": doc})


_TaxCode: Any = Annotated[str, Named(values.TAXES)]
_PER_RATE = ("AlicuotaIVA", "MontoIVA")
DayRecord: Any = _with_tables("DayRecord", "For each kind of fiscal document.", *_PER_RATE)
DocumentRecord: Any = _with_tables("DocumentRecord", "For a fiscal document.", *_PER_RATE, "MontoNetoSinIVA")
