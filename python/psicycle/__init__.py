"""Open, draw, export and run Psicycle's wave-packet propagations."""

from psicycle.result import Result, ResultError, open
from psicycle.running import InputError, PhysicsWarning, RunError, run
from psicycle.units import UnitError, convert

__all__ = [
    "InputError",
    "PhysicsWarning",
    "Result",
    "ResultError",
    "RunError",
    "UnitError",
    "convert",
    "open",
    "run",
]
__version__ = "0.1.0"
