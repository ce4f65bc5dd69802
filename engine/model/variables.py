"""The kinds of whole number, in the order in which a solver rounds them."""

from enum import IntEnum


class Rank(IntEnum):
    QUANTITY = 0  # not a whole number
    LEASE = 1
    HIRE_TIER = 2
    HIRE = 3
    CREW = 4
    PLACEMENT = 5
    VISIT = 6
    ORDER_TIER = 7
    STEP = 8
    FLEET = 9
    LOADS = 10
