"""Writes docs/commands-BRAND.md from the command tables. Run it with `make docs`."""

from itertools import groupby
from pathlib import Path

from fiscalemu.emulator.core.commands import Command, Parameter
from fiscalemu.emulator.firmware import firmware_of
from fiscalemu.models import Profile, all_profiles

TITLES = {"hasar": "Hasar", "epson": "Epson", "sam4s": "SAM4S"}


def pages() -> dict[str, str]:
    return {
        f"commands-{brand}.md": _page(brand, list(profiles))
        for brand, profiles in groupby(all_profiles(), lambda profile: profile.brand)
    }


def _page(brand: str, profiles: list[Profile]) -> str:
    commands = [command for _, command in sorted(firmware_of(profiles[0]).table.items())]
    lines = [
        f"# {TITLES[brand]} commands",
        "",
        "Generated from the command table by `make docs`. Opcodes are hexadecimal, and fields are listed in",
        "the order sent. [Fidelity](fidelity.md) lists where the emulator goes beyond the manual.",
        "",
        f"Models: {_names(profiles)}.",
        "",
        "| Opcode | Command | Models | Manual |",
        "|---|---|---|---|",
    ]
    for command in commands:
        link = f"[{command.name}](#{command.opcode:02x}-{command.name.lower()})"
        models = _which(_having(command, profiles), profiles)
        lines.append(f"| {command.opcode:02X} | {link} | {models} | {command.manual} |")
    for command in commands:
        lines += _section(command, _having(command, profiles))
    return "\n".join(lines) + "\n"


def _having(command: Command, profiles: list[Profile]) -> list[Profile]:
    return [profile for profile in profiles if command.opcode in profile.commands]


def _section(command: Command, profiles: list[Profile]) -> list[str]:
    lines = ["", f"## {command.opcode:02X} {command.name}", "", command.summary]
    if command.states is not None:
        meanings = [state.meaning for state in type(next(iter(command.states))) if state in command.states]
        others = [state.meaning for state in type(next(iter(command.states))) if state not in command.states]
        verb, listed = ("Refused", others) if 0 < len(others) < len(meanings) else ("Allowed", meanings)
        lines += ["", f"{verb} while:", "", *(f"- {meaning}" for meaning in listed)]
    if command.parameters:
        lines += ["", "| # | Field | Takes |", "|---|---|---|"]
    for position, parameter in enumerate(command.parameters, 1):
        name = parameter.name + ("" if parameter.required else " (optional)")
        lines.append(f"| {position}{'...' * parameter.repeats} | {name} | {_takes(parameter, profiles)} |")
    return lines


def _takes(parameter: Parameter, profiles: list[Profile]) -> str:
    """What most models take, then the exceptions."""
    groups: dict[str, list[Profile]] = {}
    for profile in profiles:
        text = parameter.field.describe(profile) if parameter.exists_on(profile) else "absent"
        groups.setdefault(text if text == "absent" else f"`{text}`".replace("|", "\\|"), []).append(profile)
    usual, *others = sorted(groups, key=lambda text: -len(groups[text]))
    return "<br>".join([usual, *(f"{text} on {_names(groups[text])}" for text in others)])


def _which(some: list[Profile], profiles: list[Profile]) -> str:
    rest = [profile for profile in profiles if profile not in some]
    return "all" if not rest else f"all but {_names(rest)}" if len(rest) < len(some) else _names(some)


def _names(profiles: list[Profile]) -> str:
    return ", ".join(profile.id.partition("-")[2] for profile in profiles)


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parents[1] / "docs" / name).write_text(text, "utf-8")
