"""Serves costs and methods to the program, as docs/protocol.md describes."""

import functools
import json
import os
import runpy
import struct
import sys
import time
import traceback
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import numpy as np

from ._method import HEAD, HOOKS, Array, Law, Method
from ._program import InputError

COST, SIZES, ANSWER, ABORT = 1, 2, 8, 9
HELLO, DONE, FAILED = 16, 17, 18
HEADER, HOOK_HEAD = struct.Struct("<III"), struct.Struct(f"<{HEAD}d")
# Replies wait for one another, to be written together, for at most so many seconds.
PATIENCE = 0.002


class Stop(BaseException):
    """Leaves a hook whose question will get no answer, past the user's own except clauses."""


class Guest:
    """The costs and methods of one command."""

    def __init__(self) -> None:
        self.costs: list[Callable[[Array], Any]] = []
        self.laws: list[Law] = []

    def name(self, method: object) -> object:
        """Takes in a Method, and returns its name. Anything else is returned as it is."""
        if not isinstance(method, Method):
            return method
        if all(law.method is not method for law in self.laws):
            self.laws.append(Law(method, [law.name for law in self.laws]))
        return next(law.name for law in self.laws if law.method is method)

    def names(self, methods: object) -> object:
        if isinstance(methods, Iterable) and not isinstance(methods, str):
            return [self.name(each) for each in methods]
        return self.name(methods)

    def take(self, keywords: Mapping[str, Any]) -> dict[str, Any]:
        """Takes the functions out of a command's keywords, and leaves what flags can say."""
        flags = dict(keywords)
        if (costs := flags.pop("costs", None)) is not None:
            self.costs = list(costs) if isinstance(costs, Iterable) else []
            if not self.costs or not all(map(callable, self.costs)):
                raise InputError("costs takes a list of functions, one for each agent, such as [f] * 4")
        if "algorithm" in flags:
            flags["algorithm"] = self.names(flags["algorithm"])
        if isinstance(vary := flags.get("vary"), Mapping) and "algorithm" in vary:
            flags["vary"] = {**vary, "algorithm": self.names(vary["algorithm"])}
        return flags

    def greeting(self) -> bytes:
        hello = {"protocol": 1, "costs": len(self.costs), "methods": [law.describe() for law in self.laws]}
        return json.dumps(hello, allow_nan=False, default=lambda number: number.item()).encode()

    def server(self) -> Callable[[IO[bytes], IO[bytes]], None] | None:
        """What serves the program's output and input, if there is anything to serve."""
        greeting = self.greeting()

        def serve(source: IO[bytes], sink: IO[bytes]) -> None:
            with source, sink:
                Server(self, source.fileno(), sink.fileno()).serve(greeting)

        return serve if self.costs or self.laws else None


class Server:
    """Answers the program in one thread. While a hook waits for its oracle, other calls are served inside it."""

    def __init__(self, guest: Guest, source: int, sink: int) -> None:
        self.guest, self.source, self.sink = guest, source, sink
        self.received, self.unsent, self.due = bytearray(), bytearray(), 0.0
        self.answers: dict[int, Array | None] = {}

    def serve(self, greeting: bytes) -> None:
        """Returns once the program has gone."""
        with suppress(Stop):
            self.write(0, HELLO, greeting)
            while True:
                self.serve_one()

    def serve_one(self) -> None:
        call, kind, body = self.read()
        if kind in (ANSWER, ABORT):
            self.answers[call] = np.frombuffer(body) if kind == ANSWER else None
            return
        try:
            reply = self.reply(call, kind, body)
        except BaseException as error:  # sys.exit in a cost is a failure too
            self.write(call, FAILED, describe(error))
        else:
            self.write(call, DONE, reply)

    def reply(self, call: int, kind: int, body: bytearray) -> bytes | bytearray:
        numbers = np.frombuffer(body)
        if kind == COST:
            return struct.pack("<d", one_number(self.guest.costs[int(numbers[0])](numbers[1:])))
        if kind == SIZES:
            return struct.pack("<4d", *self.guest.laws[int(numbers[0])].sizes(int(numbers[1])))
        head = HOOK_HEAD.unpack_from(body)
        self.guest.laws[int(head[0])].run(HOOKS[kind], numbers, head, functools.partial(self.ask, call))
        return body

    def ask(self, call: int, kind: int, question: bytes) -> Array:
        self.write(call, kind, question)
        while call not in self.answers:
            self.serve_one()
        if (answer := self.answers.pop(call)) is None:
            raise Stop
        return answer

    def read(self) -> tuple[int, int, bytearray]:
        self.receive(HEADER.size)
        call, kind, size = HEADER.unpack_from(self.received)
        self.receive(end := HEADER.size + size)
        body = self.received[HEADER.size : end]
        del self.received[:end]
        return call, kind, body

    def receive(self, size: int) -> None:
        while len(self.received) < size:
            self.flush()
            if not (more := os.read(self.source, 1 << 16)):
                raise Stop
            self.received += more
            self.due = time.monotonic() + PATIENCE

    def write(self, call: int, kind: int, body: bytes | bytearray) -> None:
        self.unsent += HEADER.pack(call, kind, len(body)) + body
        if time.monotonic() > self.due:
            self.flush()

    def flush(self) -> None:
        try:
            while self.unsent:
                del self.unsent[: os.write(self.sink, self.unsent)]
        except OSError:
            raise Stop from None


def one_number(value: Any) -> float:
    if isinstance(value, float):
        return value
    if isinstance(value, str | bytes | None) or np.iscomplexobj(value) or np.size(value) != 1:
        raise TypeError(f"a cost must return one real number, not {value!r:.80}")
    return float(value.item() if hasattr(value, "item") else value)


def describe(error: BaseException) -> bytes:
    """The traceback, from the first frame of the user's own."""
    frames = error.__traceback__
    while frames and frames.tb_frame.f_globals.get("__name__") in (__name__, Law.__module__, "runpy"):
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip().encode(errors="replace")


def main(path: str) -> None:
    """Serves the methods that a file defines, on standard input and output."""
    server = Server(Guest(), os.dup(0), os.dup(1))
    os.dup2(2, 1)  # so that no print, even from C, reaches the program
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.argv, sys.path = [path], [*sys.path, str(Path(path).parent)]
    try:
        for value in runpy.run_path(path).values():
            server.guest.name(value)
        greeting = server.guest.greeting()
    except Exception as error:
        server.write(0, FAILED, describe(error))
    else:
        server.serve(greeting)
