"""The process between the launcher and the command: it answers the command's calls, and ends as it does.

It is the command's parent and adopts its orphans, because many systems let a process read only the memory of
its descendants. An heir, in a session of its own, goes on answering for whatever outlives the command: once
nobody listens, each stopped call of such a process would fail.
"""

import _socket
import ctypes
import marshal
import os
import select
import signal
import struct
from contextlib import suppress

from . import kernel, seccomp
from .answers import Answers
from .terminal import REQUESTS, Terminal

_PROBE = ctypes.create_string_buffer(b"probe")


def main(channel: int) -> None:
    """Reads its order from `channel`, and closes it once the command runs, or after writing why not."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    os.set_inheritable(channel, False)
    with open(channel, "rb", closefd=False) as stream:
        launcher, command, environment, ptys, names, kept = marshal.loads(stream.read())
    try:
        terminals = {pty: Terminal(pty) for pty in ptys}
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        kernel.prctl(kernel.PR_SET_CHILD_SUBREAPER, 1)
        ours, theirs = _socket.socketpair()
        if not (child := os.fork()):
            ours.close()
            _take_filter(channel, theirs, bool(names))
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            _become(channel, command, environment)
        theirs.close()
        listener = _receive_listener(ours, child)
    except OSError as error:
        _fail(channel, "filter", error)
        raise
    _let_go([channel, *kept])
    answers = Answers(list(terminals.values()), {name: terminals[pty] for name, pty in names.items()})
    heir = _fork_heir(listener, answers)
    ours.send(b"!")
    status = _supervise(listener, answers, child, launcher)
    if _is_deserted(listener):
        with suppress(OSError):
            os.kill(heir, signal.SIGKILL)
            os.waitpid(heir, 0)
    for terminal in terminals.values():
        with suppress(OSError):
            terminal.forget_format()
    _end_as(status)


def _fail(channel: int, step: str, error: OSError) -> None:
    os.write(channel, marshal.dumps((step, error.errno)))
    os._exit(126)


def _take_filter(channel: int, supervisor: _socket.socket, paths: bool) -> None:
    try:
        kernel.die_with_parent()
        listener = struct.pack("i", seccomp.install(REQUESTS, paths))
        supervisor.sendmsg([b"!"], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, listener)])
    except OSError as error:
        _fail(channel, "filter", error)
    if not supervisor.recv(1):
        os._exit(126)
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores them
        signal.signal(number, signal.SIG_DFL)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def _become(channel: int, command: list[bytes], environment: dict[bytes, bytes]) -> None:
    try:
        os.execvpe(command[0], command, environment)
    except OSError as error:
        _fail(channel, "command", error)


def _receive_listener(socket: _socket.socket, child: int) -> seccomp.Listener:
    _, rights, _, _ = socket.recvmsg(1, _socket.CMSG_SPACE(4))
    if not rights:  # it has said why
        os.waitpid(child, 0)
        os._exit(126)
    kernel.read_memory(child, ctypes.addressof(_PROBE), 1)  # better refused now than on every call
    return seccomp.Listener(struct.unpack("i", rights[0][2])[0])


def _let_go(descriptors: list[int]) -> None:
    """Whoever reads the command's output waits for every copy of the pipe to close."""
    for descriptor in descriptors:
        os.close(descriptor)
    nothing = os.open(os.devnull, os.O_RDWR)
    for standard in range(3):
        os.dup2(nothing, standard)
    os.chdir("/")


def _answer_one(listener: seccomp.Listener, answers: Answers) -> None:
    if call := listener.receive():
        call.answer(answers.to(call))


def _supervise(listener: seccomp.Listener, answers: Answers, child: int, launcher: int) -> int:
    """Returns the command's wait status."""
    signals, waiting = kernel.Signals(), select.poll()
    waiting.register(listener.descriptor, select.POLLIN)
    waiting.register(signals.descriptor, select.POLLIN)
    while True:
        for descriptor, events in waiting.poll():
            if descriptor == signals.descriptor:
                number, sender = signals.take()
                if number == signal.SIGCHLD:
                    if (status := _reap(child)) is not None:
                        return status
                elif sender == launcher:  # a terminal tells the command itself
                    with suppress(OSError):
                        os.kill(child, number)
            elif events & select.POLLIN:
                _answer_one(listener, answers)
            else:
                waiting.unregister(descriptor)


def _reap(child: int) -> int | None:
    status = None
    with suppress(ChildProcessError):
        while (ended := os.waitpid(-1, os.WNOHANG))[0]:
            if ended[0] == child:
                status = ended[1]
    return status


def _events(listener: seccomp.Listener, milliseconds: int | None) -> int:
    waiting = select.poll()
    waiting.register(listener.descriptor, select.POLLIN)
    return sum(events for _, events in waiting.poll(milliseconds))


def _is_deserted(listener: seccomp.Listener) -> bool:
    return bool(_events(listener, 0) & select.POLLHUP)


def _fork_heir(listener: seccomp.Listener, answers: Answers) -> int:
    death, life = os.pipe()
    if heir := os.fork():
        return heir
    try:
        os.setsid()
        os.close(life)
        os.read(death, 1)
        listener.release_last()
        while not (events := _events(listener, None)) & select.POLLHUP:
            if events & select.POLLIN:
                _answer_one(listener, answers)
    finally:
        os._exit(0)


def _end_as(status: int) -> None:
    if (code := os.waitstatus_to_exitcode(status)) < 0:
        kernel.prctl(kernel.PR_SET_DUMPABLE, 0)  # the command's core is the one to keep
        if -code != signal.SIGKILL:
            signal.signal(-code, signal.SIG_DFL)
        os.kill(os.getpid(), -code)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [-code])
    os._exit(code if code >= 0 else 128 - code)
