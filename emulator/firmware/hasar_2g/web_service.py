"""The Ethernet port: sequence numbers, and the answers of a printer that is busy."""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from msgspec import Struct

from fiscalemu.emulator.core.messages import Response
from fiscalemu.emulator.core.web_service import Dispatcher, MalformedBody, Page, Swallowed, WebService
from fiscalemu.emulator.firmware.hasar_2g import status
from fiscalemu.emulator.firmware.hasar_2g.bodies import (
    SEQUENCE,
    Answer,
    Call,
    parse_json,
    parse_xml,
    render_json,
    render_xml,
)
from fiscalemu.emulator.firmware.hasar_2g.errors import Error
from fiscalemu.emulator.firmware.hasar_2g.fields import Bits, Named
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter

_POLL, _BUSY, _ERROR = "consultarestadoespera", "ControladorOcupado", "Error"
_PRINTER, _FISCAL = Bits(status.PRINTER_BITS), Bits(status.FISCAL_BITS)
_PATIENCE = 0.5  # seconds of printing, past which the answer is "busy"


class _Job(Struct):
    """A command, from its arrival until the next one's."""

    call: Call
    sequence: str
    answer: tuple[str, Answer] | None = None  # None until it has run
    ready_at: float = inf


class FiscalService(WebService):
    paths = ("/fiscal.json", "/fiscal.xml")
    methods = ("POST", "GET")
    realm = "fiscal"
    password_advice = "Send the printer's password by HTTP Basic, with any user name."
    keeps_time = True

    def __init__(self, printer: Callable[[], Hasar2gPrinter]) -> None:
        self._printer, self._served = printer, printer()
        self._count = 0
        self._last: _Job | None = None
        self._awaited: _Job | None = None  # its host was told to wait

    @property
    def password(self) -> str:
        return self._printer().memory.password

    def serve(self, path: str, body: bytes, dispatcher: Dispatcher) -> Page:
        is_json = path.endswith(".json")
        render = render_json if is_json else render_xml
        if self._served is not self._printer():  # it was reset
            self._served, self._count, self._last, self._awaited = self._printer(), 0, None, None
        try:
            call = parse_json(body) if is_json else parse_xml(body)
        except MalformedBody as problem:
            dispatcher.report_problem("bad_request", f"A request to {path} got Error: {problem}", body)
            return render(
                *_error(Error.JSON_SYNTAX_ERROR if is_json else Error.XML_TOKEN_MISMATCH, str(problem))
            )
        return render(*self._answer(call, dispatcher))

    def _answer(self, call: Call, dispatcher: Dispatcher) -> tuple[str, Answer]:
        awaited, last = self._awaited, self._last
        if awaited and awaited.answer is None and not dispatcher.waits_for_paper(awaited.call.request):
            self._run(awaited, dispatcher)
        if awaited and call.request.name.casefold() == _POLL:
            return self._collect(awaited, dispatcher)
        if last and call.sequence and call.sequence == last.call.sequence:
            _report_repetition(call, last.call, dispatcher)
            return self._collect(last, dispatcher)
        self._count = (
            int(call.sequence) if call.sequence.isdecimal() and len(call.sequence) < 10 else self._count + 1
        )
        job = _Job(call, call.sequence or str(self._count))
        if dispatcher.waits_for_paper(call.request):
            dropped = f", in place of {awaited.call.request.name}" if awaited and not awaited.answer else ""
            dispatcher.report(f"Command {call.request.name} waits for paper{dropped}.")
            self._last = job
        else:
            self._run(job, dispatcher)
        if awaited and awaited.answer:
            self._awaited = None
        return self._collect(job, dispatcher)

    def _run(self, job: _Job, dispatcher: Dispatcher) -> None:
        try:
            response = dispatcher.run(job.call.request, job.call.warnings)
        except Swallowed as swallowed:
            # What ran is not run again, unless a power cut has since cancelled its document.
            ran = swallowed.response
            if ran and not (self._printer().memory.last_cancelled and int(ran.status[1], 16) & 0x2000):
                self._keep(job, ran, dispatcher)
            elif job is self._last or job is self._awaited:
                self._last = self._awaited = None
            raise
        self._keep(job, response, dispatcher)

    def _keep(self, job: _Job, response: Response, dispatcher: Dispatcher) -> None:
        printer = self._printer()
        job.answer, self._last = _answer_in(response, job.sequence, printer), job
        patience = int(printer.variable("TimeoutEnvioRespuestaEnEspera")) or _PATIENCE
        is_slow = dispatcher.paced and response.printing_seconds > patience
        job.ready_at = dispatcher.now() + response.printing_seconds if is_slow else -inf

    def _collect(self, job: _Job, dispatcher: Dispatcher) -> tuple[str, Answer]:
        if job.answer and job.ready_at <= dispatcher.now():
            if job is self._awaited:
                self._awaited = None
            return job.answer
        self._awaited = job
        printer, fiscal = dispatcher.status_words()
        return _BUSY, _head(job.sequence, (f"{int(printer, 16) | 1:04X}", fiscal))


def _report_repetition(call: Call, last: Call, dispatcher: Dispatcher) -> None:
    name = call.request.name
    if call.request == last.request:
        dispatcher.report(f"Command {name} came again, with the same {SEQUENCE}: a retransmission.")
    else:
        dispatcher.report_problem(
            "reused_sequence",
            f"Command {name} did not run, and got the last command's answer: its {SEQUENCE}, "
            f"{call.sequence[:20]}, repeats that of the last command. Give each new command another number.",
        )


def _head(sequence: str, words: Sequence[str]) -> dict[str, Any]:
    return {
        SEQUENCE: sequence,
        "Estado": {"Impresora": _PRINTER.listed(words[0]), "Fiscal": _FISCAL.listed(words[1])},
    }


def _error(error: Error, context: str) -> tuple[str, Answer]:
    return _ERROR, {"Identificador": error.name, "Descripcion": error.text, "Contexto": context}


def _answer_in(response: Response, sequence: str, printer: Hasar2gPrinter) -> tuple[str, Answer]:
    name, last_error = response.exchange.command, printer.memory.last_error
    if (
        not response.exchange.accepted
        and last_error
        and last_error.identifier == Error.CMD_UNRECOGNIZED_COMMAND.name
    ):
        return _error(Error.CMD_UNRECOGNIZED_COMMAND, name)
    answer = _head(sequence, response.status)
    for (_, field, written), text in zip(response.declared, response.fields, strict=True):
        if isinstance(written, Bits):
            answer[field] = written.listed(text)
        else:
            answer[field] = written.among.names[text] if isinstance(written, Named) else text
    return name, answer
