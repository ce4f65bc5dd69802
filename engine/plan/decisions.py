"""What a planner decides. Everything else in a plan follows from this and the scenario."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Assignment:
    """One machine on one site for one period. Units count from 1, the owned ones first.

    A unit that moves has one for each of its sites, in working order. Their hours include the `move_hours`.
    Under one go, a crew's first in a period may be one that `carries_on` where it stood, with no move.
    """

    machine: str
    unit: int
    rented: bool
    site: str
    period: str
    regular_hours: float
    overtime_hours: float
    move_hours: float = 0.0
    carries_on: bool = False

    @property
    def hours(self) -> float:
        return self.regular_hours + self.overtime_hours

    @property
    def working_hours(self) -> float:
        return self.hours - self.move_hours


@dataclass(frozen=True)
class Flow:
    """What moves on one lane in one period. It has no loads if a supplier delivers it, or a train."""

    origin: str
    destination: str
    cargo: str
    period: str
    quantity: float
    loads: float | None


@dataclass(frozen=True)
class Departure:
    """The trains or ships on one lane in one period."""

    origin: str
    destination: str
    period: str
    departures: int


@dataclass(frozen=True)
class Discard:
    """Cut wood that is left behind."""

    site: str
    assortment: str
    period: str
    quantity: float


@dataclass(frozen=True)
class Downgrade:
    """Wood at a roadside that `becomes` its assortment's downgrade."""

    site: str
    assortment: str
    becomes: str
    period: str
    quantity: float


@dataclass(frozen=True)
class Use:
    """What a plant takes from its stock of one cargo. With only one intake, that follows from what it makes."""

    plant: str
    cargo: str
    period: str
    quantity: float


@dataclass(frozen=True)
class Hire:
    cargo: str
    period: str
    hired: int


@dataclass(frozen=True)
class Extra:
    """Capacity and room bought for one plant in one period."""

    plant: str
    period: str
    extra_capacity: float
    extra_room: float


@dataclass(frozen=True)
class Decisions:
    leases: tuple[str, ...] = ()
    assignments: tuple[Assignment, ...] = ()
    flows: tuple[Flow, ...] = ()
    hires: tuple[Hire, ...] = ()
    extras: tuple[Extra, ...] = ()
    discards: tuple[Discard, ...] = ()
    uses: tuple[Use, ...] = ()
    roads: tuple[str, ...] = ()
    departures: tuple[Departure, ...] = ()
    open: tuple[str, ...] = ()  # plants and terminals; one that is always open need not be listed
    downgrades: tuple[Downgrade, ...] = ()
