"""`fiscalemu explain`, on each shape of log. The lines are invented."""

import json
import re

import pytest

from support.program import execute, invoke
from support.wire import frame

GOOD, BAD = "B|Ca\xa4a|1.0|2.50|21.0|M|0.0|0|T", "B|Cosa|1.0|2,50|21.0|M|0.0|0|T"
JOB = ["@|T|T", GOOD, BAD, "E"]


def listed(command):
    return repr(command.split("|")[1:]).replace("'T'", "u'T'").replace("\xa4", "\\xa4")


def framed(number, command):
    return frame(f"{ord(command[0]):02X}{command[1:]}", 0x20 + 2 * number)


def dumped(number, command, width=16):
    data = framed(number, command)
    rows = (data[start : start + width] for start in range(0, len(data), width))
    return "\r\n".join(
        f"  {place * width:04X} {row.hex(' ').upper():<48} " + re.sub("[^ -~]", ".", row.decode("latin-1"))
        for place, row in enumerate(rows)
    )


SHAPES = {
    "spooler.log": lambda _, each: f"05/03-09:15:02: Comando completado: {each}",
    "pyfiscalprinter": lambda _, each: (
        f"2024-03-05 09:15:02,123 - root - INFO - sendCommand: SEND|{ord(each[0]):#x}|F|{listed(each)}"
    ),
    "decimal opcodes": lambda _, each: f"_sendCommand {ord(each[0])} {listed(each)}",
    "fiscalberry": lambda _, each: f"Command: {ord(each[0])}, Parameters: {listed(each)}",
    "hex dump": lambda number, each: f"Tue Mar 05 09:15:02 2024\r\n{dumped(number, each)}",
    "bare hex": lambda number, each: framed(number, each).hex(" "),
}


@pytest.fixture
def explain(tmp_path):
    def run(lines, *options, name="shop.log"):
        (tmp_path / name).write_bytes("".join(f"{line}\r\n" for line in lines).encode("latin-1"))
        return invoke("explain", tmp_path / name, *options)

    return run


def commands_in(result):
    return json.loads(result.stdout)["commands"]


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_among_other_lines(explain, shape):
    lines = ["**START**", "Error de comunicaciones con la impresora, Rc -4"]
    lines += [SHAPES[shape](number, each) for number, each in enumerate(JOB)]
    result = explain(lines, "--model", "hasar-715f", "--json")
    found = commands_in(result)
    assert (result.exit_code, [each["accepted"] for each in found]) == (1, [True, True, False, True])
    assert found[1]["fields"][0]["value"] == "Caña"
    assert "'2,50'" in found[2]["reason"]
    assert "\r\n".join(lines).split("\r\n")[found[2]["line"] - 1] in lines[4]


@pytest.mark.parametrize("separator", ["|", "\x1c"])
def test_a_command_file_and_its_transcript(explain, tmp_path, separator):
    result = explain(
        [each.replace("|", separator) for each in JOB], "--transcript", tmp_path / "case.txt", name="job.715"
    )
    assert "REJECTED, line 3: PrintLineItem (0x42): field 3 (price) '2,50'" in result.stdout
    assert invoke("replay", tmp_path / "case.txt").stdout == "1 of 1 cases hold.\n"


def test_answers_are_read_alone_and_beside_their_job(explain):
    opened, refused = "1100000010000000|0011011000000000", "1100000010000000|1011011000010000"
    assert explain([f"{opened}|00000042", refused], name="job.ans").exit_code == 1
    found = commands_in(explain(["@|T|T", GOOD], "--model", "hasar-715f", "--json", name="job.txt"))
    assert [bool(each["disagreement"]) for each in found] == [False, True]


def test_logged_replies_tell_the_model(explain):
    lines = [f"Comando completado: {each}" for each in ("*", "*", "D| |0.0|C|0", "E", "J")]
    lines += ["Comando completado: \x93|1|00000012", "Respuesta: C080\x1c8608"]
    lines = [f"05/03-09:15:02: {line}" for line in lines]
    result = explain(lines, "--model", "hasar-715f")
    assert (result.exit_code, result.stdout.count("DISAGREES")) == (0, 1)
    assert "hasar-615f" in result.stdout.split("DISAGREES")[1]


def test_a_log_that_starts_in_mid_sale(explain):
    lines = [SHAPES["spooler.log"](0, each) for each in (GOOD, "E", "@|T|T", GOOD, "E")]
    found = commands_in(explain(lines, "--model", "hasar-715f", "--json"))
    assert [each["accepted"] or bool(each["excuse"]) for each in found] == [True] * 5


def test_the_log_of_hasar_s_second_generation_library(explain):
    head = '23/11/2021 21:13:25 - <?xml version="1.0" encoding="UTF-8"?>'
    answer = '<Cancelar>\n<Estado>\n<Fiscal type="list">\n<Fiscal>MemoriaFiscalInicializada</Fiscal>'
    answer += "\n</Fiscal>\n</Estado>\n</Cancelar>"
    lines = [
        f"{head}<CerrarDocumento />",
        f"{head}<Cancelar />",
        "23/11/2021 21:13:25 - *** Respuesta ***",
        head,
        answer,
    ]
    found = commands_in(explain([f"{head}<ConsultarVersion />", *lines], "--json"))
    assert [(each["command"], each["line"]) for each in found] == [
        ("ConsultarVersion", 1),
        ("CerrarDocumento", 2),
        ("Cancelar", 3),
    ]


def test_a_file_that_cannot_be_read(explain, tmp_path):
    result = explain(["Querido diario:", "hoy no vendimos nada."])
    assert (result.exit_code, "hex dump" in result.stderr) == (2, True)
    assert invoke("explain", tmp_path / "absent.log").exit_code == 2


def test_send_takes_such_a_file(fiscal_printer, tmp_path):
    (tmp_path / "job.txt").write_bytes(
        "\r\n".join(["@|T|T", GOOD.replace("|", "\x1c"), "45"]).encode("latin-1")
    )
    assert invoke("send", "-p", fiscal_printer.port, "--file", tmp_path / "job.txt").exit_code == 0
    assert execute("send", "-p", fiscal_printer.port, "-", input="9|Z\n").returncode == 0
    assert [each.kind for each in fiscal_printer.documents] == ["ticket", "z-report"]
    assert fiscal_printer.says("Caña")
