"""The public surface, a name to a line. Run as a script at a release, it prints that release's fixture."""

import inspect
import json
from enum import Enum
from unittest import TestCase
from urllib.request import ProxyHandler, build_opener

import typer

import fiscalemu.emulator
import fiscalemu.models
from fiscalemu.emulator import VirtualPrinter, pytest_plugin
from fiscalemu.emulator.cli import app


def _call(name, function):
    """A parameter that can be given by position must keep it."""
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        where = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{place}:"
        if parameter.kind is not parameter.VAR_KEYWORD:
            yield f"{name}({where}{parameter.name})"
            if parameter.default is not parameter.empty:
                yield f"{name}({parameter.name} is optional)"


def _class(name, kind):
    if issubclass(kind, Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in kind)
    if kind is VirtualPrinter or kind.__name__ in ("Config", "Limits", "Owner", "Conditions"):
        yield from _call(name, kind)
    for attribute in dir(kind):
        # What the standard library hands down changes with the version of Python.
        is_python_s = hasattr(Exception, attribute) or (
            issubclass(kind, TestCase) and hasattr(TestCase, attribute)
        )
        if not attribute.startswith("_") and not is_python_s:
            value = inspect.getattr_static(kind, attribute)
            yield from (
                _call(f"{name}.{attribute}", value) if inspect.isfunction(value) else [f"{name}.{attribute}"]
            )


def python_names():
    for module in (fiscalemu.emulator, fiscalemu.models):
        for name in module.__all__:
            value = getattr(module, name)
            yield name
            yield from _class(name, value) if inspect.isclass(value) else _call(name, value)
    for profile in fiscalemu.models.all_profiles():
        yield f"model {profile.id}"
        yield from (f"{profile.brand} profile.{name}" for name in dir(profile) if not name.startswith("_"))
    yield from (f"fixture {name}" for name in dir(pytest_plugin) if name.startswith("fiscal_"))


def command_line(command=None, path="fiscalemu"):
    command = command or typer.main.get_command(app)
    yield path
    for parameter in command.params:
        if parameter.opts[0].startswith("-"):
            yield from (f"{path} {option}" for option in (*parameter.opts, *parameter.secondary_opts))
    for name, inner in getattr(command, "commands", {}).items():
        yield from command_line(inner, f"{path} {name}")


def http_routes():
    with VirtualPrinter(http=0) as printer:
        described = json.load(build_opener(ProxyHandler({})).open(f"{printer.http}/openapi.json"))

    def keys(schema, path):
        if "$ref" in schema:
            schema = described["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
        for inner in (
            *schema.get("anyOf", ()),
            *schema.get("allOf", ()),
            *filter(None, [schema.get("items")]),
        ):
            yield from keys(inner, path)
        for key, inner in schema.get("properties", {}).items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")

    for path, methods in described["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {path.removeprefix('/api/printers/{name}') or path}"
            yield route
            yield from (
                f"{route}?{each['name']}" for each in operation.get("parameters", ()) if each["in"] == "query"
            )
            for part, body in (
                ("body", operation.get("requestBody", {})),
                ("reply", operation["responses"]["200"]),
            ):
                yield from keys(
                    body.get("content", {}).get("application/json", {}).get("schema", {}), f"{route} {part}"
                )


def surface():
    return {*python_names(), *command_line(), *http_routes()}


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
