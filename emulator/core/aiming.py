"""Faults as people ask for them: at a command's opcode or name, or as `KIND@N`."""

import re
from difflib import get_close_matches
from typing import Any, cast

from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.link.faults import FAULT_KINDS, USUAL_SECONDS, Fault, FaultKind
from fiscalemu.models import Profile

_EARLY = ("power_cut_before", "cable_pulled_before")
KINDS = (*FAULT_KINDS, *_EARLY)  # as `KIND@N` spells them
_SPEC = re.compile(
    r"([A-Za-z_-]+)@(?:([0-9]{1,9})|(0[xX][0-9a-fA-F]{2}|[A-Za-z][^#:]*)(?:#([0-9]{1,9}))?)(?::([0-9]*[.]?[0-9]+))?"
)


def aim(
    family: type[Firmware[Any, Any]], profile: Profile, target: int | str | None
) -> tuple[int | None, str]:
    """A fault's `opcode` and `name`, from `0x45`, `"45"` or `"CloseFiscalReceipt"`."""
    if (
        isinstance(target, int)
        and target not in profile.commands
        and int(str(target), 16) in profile.commands
    ):
        raise ValueError(f"Opcodes are hex: write '{target}' or 0x{target}, not {target}.")
    if not isinstance(target, str):
        return target, ""
    if re.fullmatch("(0x)?[0-9a-f]{2}", target, re.IGNORECASE):
        return int(target, 16), ""
    commands = {command.name.casefold(): command for command in reversed(family.commands_of(profile))}
    if command := commands.get(target.casefold()):
        return command.opcode, command.name if command.opcode is None else ""
    guess = "".join(
        f" Did you mean {commands[name].name}?" for name in get_close_matches(target.casefold(), commands, 1)
    )
    raise ValueError(
        f"A command must be two hex digits, such as '45', or a name that the {profile.id} has, "
        f"not {target!r}.{guess}"
    )


def checked_kind(text: str) -> str:
    kind = text.strip().lower().replace("-", "_")
    kind = {"power_cut_after": "power_cut", "paper_out": "paper_out_after"}.get(kind, kind)
    if kind not in KINDS:
        raise ValueError(f"There is no fault {text!r}. The kinds are {', '.join(KINDS)}.")
    return kind


def parse_fault(text: str, family: type[Firmware[Any, Any]], profile: Profile) -> Fault:
    """`nak@3`, `nak@0x42`, `nak@PrintLineItem#2` or `delay@3:0.5`.

    Nobody stands by a printer that gets its faults in this way, so paper that ends is loaded again.
    """
    if not (found := _SPEC.fullmatch(text.strip())):
        raise ValueError(
            f"{text!r} is not a fault. Expected KIND@N, such as drop_reply@3; or KIND@NAME, KIND@0x42 or "
            "KIND@NAME#N; and :SECONDS may follow."
        )
    spelt, place, target, occurrence, seconds = found.groups()
    opcode, name = aim(family, profile, target)
    return fault_of(
        checked_kind(spelt), int(place or occurrence or 1), float(seconds or USUAL_SECONDS), opcode, name
    )


def fault_of(kind: str, at: int, seconds: float, opcode: int | None = None, name: str = "") -> Fault:
    """`kind` is one of `KINDS`."""
    return Fault(
        cast(FaultKind, kind.removesuffix("_before")),
        opcode,
        seconds=seconds,
        when="before" if kind in _EARLY else "after",
        at=at,
        name=name,
        reload=True,
    )
