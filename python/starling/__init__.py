"""A simulator for distributed gradient-free optimisation. A keyword is a flag of the program, with _ for -."""

from ._commands import limit, resume, run, sweep
from ._method import Agent, Array, Link, Method, Neighbour, Parameter
from ._program import InputError, RunError
from ._results import Limits, Run, Sweep, load

__all__ = ["InputError", "Limits", "Run", "RunError", "Sweep", "limit", "load", "resume", "run", "sweep"]
__all__ += ["Agent", "Array", "Link", "Method", "Neighbour", "Parameter"]
