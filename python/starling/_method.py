"""Update laws written in Python. All their state is in the agent, which the program keeps."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Size = int | Callable[[int], int]
# Sends the program a question of some kind, and returns its answer.
Ask = Callable[[int, bytes], Array]

HOOKS = {3: "start", 4: "send", 5: "send_to", 6: "update", 7: "estimate"}  # by kind of call
GRADIENT, VALUE, NORMAL, PROJECT, MIRROR_STEP = range(19, 24)
HEAD = 12  # the numbers before the parameters


@dataclass(frozen=True)
class Parameter:
    """A number of a method's own, which is also a flag. If min and max are both 0, any value will do."""

    value: float
    help: str = ""
    _: KW_ONLY
    min: float = 0
    max: float = 0
    whole: bool = False


@dataclass(frozen=True, eq=False)
class Method:
    """An update law, as one agent sees it. Each hook changes its arrays in place, and returns nothing.

    update(a, mixed) takes the weighted sum of the states; send(a, state) and send_to(a, link, state) fill a message.
    If the method has a share, these three take that as one more argument. start(a) prepares the memory, and
    estimate(a, out) writes the answer. A size is a number, or a function of the dimension.
    """

    update: Callable[..., None]
    _: KW_ONLY
    name: str = ""
    state: Size = field(default_factory=lambda: lambda d: d)
    share: Size = 0
    memory: Size = 0
    link_memory: Size = 0
    start: Callable[["Agent"], None] | None = None
    send: Callable[..., None] | None = None
    send_to: Callable[..., None] | None = None
    estimate: Callable[["Agent", Array], None] | None = None
    parameters: Mapping[str, float | Parameter] = field(default_factory=dict)
    needs: str | Iterable[str] = ()
    oracle: str = "gaussian"
    steps: str = "diminishing"

    def __post_init__(self) -> None:
        if not callable(self.update):
            raise TypeError("a Method's first argument is its function update(a, mixed)")
        if self.share and not self.send:
            raise TypeError("a Method with a share needs send=, a function (a, state, share) that fills it")


def spelt(name: str) -> str:
    return name.replace("_", "-")


class Law:
    """A method under the name that the program knows it by."""

    def __init__(self, method: Method, taken: Sequence[str]) -> None:
        self.method = method
        stem = method.name or spelt(re.sub(r"\W", "", getattr(method.update, "__name__", "own")))
        names = [stem, *(f"{stem}-{n + 2}" for n in range(len(taken)))]
        self.name = next(name for name in names if name not in taken)
        self.places = {name: HEAD + n for n, key in enumerate(method.parameters) for name in (key, spelt(key))}
        self.needs = [spelt(need) for need in ([method.needs] if isinstance(method.needs, str) else method.needs)]
        self.sees_neighbours = "neighbours" in self.needs or bool(method.link_memory or method.send_to)

    def describe(self) -> dict[str, object]:
        m = self.method
        given = {spelt(name): p if isinstance(p, Parameter) else Parameter(p) for name, p in m.parameters.items()}
        return {
            "name": self.name,
            "summary": "your own method",
            "oracle": m.oracle,
            "steps": m.steps,
            "needs": self.needs,
            "hooks": [spelt(h) for h in ("start", "send", "send_to", "estimate", "link_memory") if getattr(m, h)],
            "parameters": [{"name": name, **vars(p)} for name, p in given.items()],
        }

    def sizes(self, d: int) -> list[int]:
        m = self.method
        return [size(d) if callable(size) else size for size in (m.state, m.share, m.memory, m.link_memory)]

    def run(self, hook: str, block: Array, head: Sequence[float], ask: Ask) -> None:
        """Calls a hook on views of the block, which then goes back to the program."""
        a = Agent(self, block, head, ask)
        rest, state, share = block[a._end :], int(head[7]), int(head[8])
        arguments: list[object] = [] if hook == "start" else [rest] if hook == "estimate" else [rest[:state]]
        if share and hook not in ("start", "estimate"):
            arguments.append(rest[state : state + share])
        if hook == "send_to":
            arguments.insert(0, Link(rest[state + share :]))
        if getattr(self.method, hook)(a, *arguments) is not None:
            raise TypeError("a hook must return nothing; change its arrays in place, as in a.x[:] = …")


class InPlace:
    """An attribute for which a.x = v means a.x[:] = v, since a new array would never reach the program."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.slot = "_" + name

    def __get__(self, holder: object, owner: type | None = None) -> Array:
        view: Array = getattr(holder, self.slot)
        return view

    def __set__(self, holder: object, value: ArrayLike) -> None:
        getattr(holder, self.slot)[:] = value


class Link:
    """The tie to one receiver. Setting silent keeps this round's message off it."""

    __slots__ = ("agent", "_facts", "_memory")
    memory = InPlace()

    def __init__(self, numbers: Array) -> None:
        self.agent, self._facts, self._memory = int(numbers[0]), numbers, numbers[2:]

    @property
    def silent(self) -> bool:
        return bool(self._facts[1])

    @silent.setter
    def silent(self, silent: bool) -> None:
        self._facts[1] = bool(silent)


class Neighbour:
    """One that sends to the agent: its newest state, that state's age in rounds, and its share since the last step."""

    __slots__ = ("agent", "weight", "age", "new", "state", "share", "_memory")
    memory = InPlace()

    def __init__(self, numbers: Array, state: int, share: int) -> None:
        agent, self.weight, self.age, new = numbers[:4].tolist()
        self.agent, self.new, rest = int(agent), bool(new), numbers[4:]
        self.state, self.share, self._memory = rest[:state], rest[state : state + share], rest[state + share :]


class Agent:
    """All that one agent knows, during one hook. k is the round from 1, step its α, and mu the oracle's width."""

    __slots__ = ("k", "step", "next_step", "mu", "_x", "_memory", "_law", "_block", "_head", "_ask", "_first", "_end")
    x, memory = InPlace(), InPlace()

    def __init__(self, law: Law, block: Array, head: Sequence[float], ask: Ask) -> None:
        _, k, self.step, self.next_step, self.mu, _, d, state, share, memory, link_memory, neighbours = head
        self.k, self._law, self._block, self._head, self._ask = int(k), law, block, head, ask
        x = HEAD + len(law.method.parameters)
        self._first = int(x + d + memory)
        self._end = int(self._first + neighbours * (4 + state + share + link_memory))
        self._x, self._memory = block[x : x + int(d)], block[x + int(d) : self._first]

    @property
    def neighbours(self) -> list[Neighbour]:
        """Those that send to this agent, by rising number. It is empty in send_to."""
        if not self._law.sees_neighbours:
            raise ValueError('to read a.neighbours, give the Method needs=["neighbours"]')
        state, share, _, link_memory, _ = map(int, self._head[7:])
        rows = self._block[self._first : self._end].reshape(-1, 4 + state + share + link_memory)
        return [Neighbour(row, state, share) for row in rows]

    def parameter(self, name: str) -> float:
        if name not in self._law.places:
            raise KeyError(f"{name} is not among the Method's parameters")
        return float(self._block[self._law.places[name]])

    def gradient(self, x: ArrayLike) -> Array:
        """The oracle's estimate at x."""
        return self._ask(GRADIENT, self._point(x))

    def value(self, x: ArrayLike) -> float:
        """One counted evaluation of the agent's cost."""
        return float(self._ask(VALUE, self._point(x))[0])

    def normal(self, count: int | None = None) -> Array:
        """Standard normal draws that replay from the seed: d of them, unless count says otherwise."""
        return self._ask(NORMAL, np.float64(len(self._x) if count is None else count).tobytes())

    def project(self, x: ArrayLike) -> Array:
        """The nearest point of the set. x is left as it is."""
        point, has_set = self._point(x), self._head[5]
        return self._ask(PROJECT, point) if has_set else np.frombuffer(bytearray(point))

    def mirror_step(self, x: ArrayLike, gradient: ArrayLike) -> Array:
        """The point after a step from x under the run's mirror map. x is left as it is."""
        return self._ask(MIRROR_STEP, self._point(x) + self._point(gradient))

    def _point(self, x: ArrayLike) -> bytes:
        point = np.asarray(x, dtype=np.float64)
        if point.shape != self._x.shape:
            raise ValueError(f"a point must have the shape {self._x.shape}, not {point.shape}")
        return point.tobytes()
