"""The built-in tracking, in NumPy: starling -scenario exact -method examples/numpy_tracking.py

The memory holds y, which tracks the mean gradient, and then the agent's previous gradient.
"""

import starling
from starling import Array


def start(a: starling.Agent) -> None:
    a.memory.reshape(2, -1)[:] = a.gradient(a.x)


def send(a: starling.Agent, state: Array, share: Array) -> None:
    y = a.memory[: len(a.x)]
    state[:] = a.x - a.step * y
    share[:] = y


def update(a: starling.Agent, mixed: Array, shares: Array) -> None:
    y, previous = a.memory.reshape(2, -1)
    a.x[:] = mixed
    gradient = a.gradient(a.x)
    y[:] = shares + gradient - previous
    previous[:] = gradient


method = starling.Method(
    update,
    name="numpy-tracking",
    start=start,
    send=send,
    share=lambda d: d,
    memory=lambda d: 2 * d,
    needs=["unconstrained", "tracks"],
    oracle="coordinate",
    steps="constant",
)
