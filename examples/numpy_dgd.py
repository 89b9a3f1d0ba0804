"""The built-in dgd, in NumPy: starling -scenario delay -method examples/numpy_dgd.py"""

import starling
from starling import Array


def update(a: starling.Agent, mixed: Array) -> None:
    a.x[:] = a.project(mixed - a.step * a.gradient(a.x))


method = starling.Method(update, name="numpy-dgd", oracle="gradient", needs=["doubly-stochastic"])
