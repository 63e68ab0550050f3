"""The spooler by files: jobs in, `.ans` out."""

import asyncio
import logging
from contextlib import suppress
from pathlib import Path

from fiscalemu.emulator.core.firmware import Spooling
from fiscalemu.emulator.core.frame_codec import frame_for
from fiscalemu.emulator.core.real_time import monotonic
from fiscalemu.emulator.link.frames import CODE_PAGE, Frame
from fiscalemu.emulator.transports.spooler.driver import Driver
from fiscalemu.emulator.transports.spooler.job_files import (
    ANSWER_SUFFIX,
    Version,
    commands_in,
    is_open_for_writing,
    jobs_in,
)

logger = logging.getLogger("fiscalemu")

LOOK_SECONDS = 0.05
# How long a job must stay as it is: one that looks whole, and one that may be waiting for more lines.
SHORT_REST, LONG_REST = 0.2, 3.0
_MOST_BYTES = 16 * 1024 * 1024
_STATUS = Frame(0, 0x2A)


class SpoolFolder:
    """Open it and close it on the loop's thread."""

    def __init__(self, driver: Driver, spooling: Spooling, folder: Path) -> None:
        self._driver, self._spooling, self._folder = driver, spooling, folder.absolute()
        self._seen: dict[tuple[Path, Version], float] = {}  # and when it was first
        self._left: set[tuple[Path, Version]] = (
            set()
        )  # they could not be read or removed, and never run again
        self.failure = ""

    async def open(self) -> None:
        async with self._driver.turn:
            for _ in range(2):
                await self._driver.send(_STATUS)
            await self._clear()
        self._watching = asyncio.create_task(self._watch())

    async def close(self) -> None:
        self._watching.cancel()
        with suppress(asyncio.CancelledError):
            await self._watching

    async def _clear(self) -> None:
        for request in self._spooling.clearing:
            await self._driver.send(frame_for(request))

    async def _watch(self) -> None:
        while True:
            now = monotonic()
            self._seen = {job: self._seen.get(job, now) for job in jobs_in(self._folder).items()}
            for job, since in self._seen.items():
                if job not in self._left and await self._try(*job, now - since):
                    break
            else:
                await asyncio.sleep(LOOK_SECONDS)

    async def _try(self, job: Path, version: Version, rested: float) -> bool:
        if rested < SHORT_REST or (written := is_open_for_writing(job)):
            return False
        try:
            if version.size > _MOST_BYTES:
                raise OSError(f"it is larger than {_MOST_BYTES >> 20} MB")
            content = job.read_bytes()
            sure = written is False and self._looks_whole(content)
            if len(content) != version.size or not (sure or rested >= LONG_REST):
                return False
            await self._run(job, commands_in(content))
        except OSError as error:
            if not isinstance(error, FileNotFoundError):
                self._left.add((job, version))
                self.failure = f"The job {job} is left unanswered: {error.strerror or error}."
                logger.error("%s", self.failure)
        return True

    def _looks_whole(self, content: bytes) -> bool:
        opcodes = [command[0] for command in commands_in(content)]
        opening, closing = self._spooling.opening, self._spooling.closing
        last = next((each for each in reversed(opcodes) if each in opening or each in closing), None)
        return bool(opcodes) and last not in opening and (content.endswith(b"\n") or opcodes[-1] in closing)

    async def _run(self, job: Path, commands: list[bytes]) -> None:
        answer = job.with_suffix(ANSWER_SUFFIX)
        draft = answer.with_name(f".{answer.name}")
        answer.unlink(missing_ok=True)
        try:
            with draft.open("wb") as lines:
                async with self._driver.turn:
                    self._driver.controller.report(f"The spooler runs the job {job.name}.")
                    for command in commands:
                        if (reply := await self._answer_to(command)) is None:
                            break
                        words = (f"{int(word, 16):016b}" for word in reply[:2])
                        lines.write("|".join((*words, *reply[2:])).encode(CODE_PAGE, "replace") + b"\n")
            try:
                job.unlink(missing_ok=True)
            finally:
                draft.replace(answer)
        finally:
            draft.unlink(missing_ok=True)

    async def _answer_to(self, command: bytes) -> tuple[str, ...] | None:
        await asyncio.sleep(0)  # a long job leaves the other lines their turn
        if (frame := self._driver.frame_in(command)) is None:
            await self._clear()
            return None
        reply = await self._driver.send(frame)
        if reply and self._driver.controller.family.is_rejection(frame.opcode, reply):
            await self._clear()
        return reply
