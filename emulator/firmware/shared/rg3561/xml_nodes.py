"""Writing XML on one line, as the printers do."""

import re
from datetime import datetime
from decimal import Decimal
from html import escape

from fiscalemu.emulator.fiscal.money import money

_NAMESPACE = "http://ar.gob.afip.controladorfiscal/"
_CONTROL = re.compile("[\x00-\x1f]")


def node(tag: str, *children: str) -> str:
    return f"<{tag}>{''.join(children)}</{tag}>"


def _text(value: object) -> str:
    if isinstance(value, Decimal):
        return money(value)
    return value.isoformat() if isinstance(value, datetime) else _CONTROL.sub(" ", escape(str(value), False))


def values(**given: object) -> str:
    """A node for each that is not None. A `Decimal` is money."""
    return "".join(node(tag, _text(value)) for tag, value in given.items() if value is not None)


def report(root: str, schema: str, *children: str) -> bytes:
    namespace = _NAMESPACE + schema
    return (
        '<?xml version="1.0" encoding="UTF-8"?><!-- SIMULADO - SIN VALIDEZ FISCAL -->'
        f'<tns:{root} xmlns:tns="{namespace}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
        f'xsi:schemaLocation="{namespace} {schema}.xsd">{"".join(children)}</tns:{root}>'
    ).encode()
