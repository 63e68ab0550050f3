"""The machine's clocks, whatever the user's test has frozen or patched."""

from collections.abc import Callable
from datetime import datetime
from importlib.machinery import BuiltinImporter, ModuleSpec
from importlib.util import module_from_spec
from typing import Any, cast

# A second copy of the built-in module, which is not in `sys.modules` and so is patched by nobody.
_time = module_from_spec(ModuleSpec("time", cast(Any, BuiltinImporter)))
BuiltinImporter.exec_module(_time)
# freezegun's class extends the real one, and replaces it wherever a module has it by name.
_real: list[Any] = [each for each in datetime.__mro__ if each.__module__ == "datetime"]


monotonic: Callable[[], float] = _time.monotonic
sleep: Callable[[float], None] = _time.sleep
seconds_since_epoch: Callable[[], float] = _time.time


def local_time(seconds: float) -> datetime:
    time: datetime = _real[0].fromtimestamp(seconds)
    return time


def local_now() -> datetime:
    return local_time(_time.time())


def plain_time(time: datetime) -> datetime:
    """Of the real class, and without its zone."""
    return cast(type[datetime], _real[0]).combine(time.date(), time.time())
