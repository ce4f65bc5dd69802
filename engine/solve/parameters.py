"""The solver's tuning. None of it can make a plan or a bound wrong: it only shares out the effort."""

from dataclasses import dataclass


@dataclass
class Parameters:
    """A share is of the score, unless it says otherwise."""

    # Which way a scenario is solved
    few_for_direct: int = 30  # whole numbers, below which `auto` chooses the direct method
    few_for_exact: int = 100  # the same, at a gap under 0.5%
    exact_gap: float = 0.001  # below this, the heuristics hand over to the direct method sooner
    many_leases: int = 11  # above this, a scenario is a forest
    many_visits: int = 150  # the same
    small_columns: int = 2500  # which the direct method may well solve exactly
    large_columns: int = 150_000  # above this, a forest's whole model is not built
    columns_a_second: int = 4000  # the whole model is worth building only with this much time left

    # Shares of the time limit
    first_look: float = 0.05  # for finding that the obligations leave no plan
    first_prices: float = 0.25  # after which the first lists are made, however rough the prices are
    first_lists: float = 0.4  # after which they become a plan, however rough they are
    steepness: float = 0.05  # kept at the end, under a CO₂ budget, for proving what the gap is worth in CO₂
    whole_loads: float = 0.2  # kept at the end for rounding a forest's loads

    # Column generation
    rough_gap: float = 0.03  # between its bound and its value, for the first lists
    close_gap: float = 0.0005  # the same, for all later ones
    interior_size: int = 8000  # sites × periods, above which each round is solved by interior point
    markets: int = 4  # that a site keeps for each kind of wood when a schedule's flows are solved

    # Annealing the crews' lists
    first_steps: int = 100
    steps: int = 300
    changes_each: int = 60  # valued in a step, for each crew
    most_changes: int = 1500
    heat: float = 0.002  # at the start, as a share of a stand's revenue
    cooling: float = 0.03  # the share of that heat that is left at the end
    stiffness: float = 14.4  # of the quadratic penalty on straying from the relaxation's running totals
    slope: float = 0.06  # of the linear one
    surplus_weight: float = 0.4  # of too much wood so far, against too little
    closing_weight: float = 0.15  # of the last period's total, as a share of all periods

    # From lists to plans
    first_flows: int = 2500  # about the most flows from sites in the first plan's model
    flows: int = 15_000  # the same for later ones
    near_best: float = 0.001  # a schedule this close to the best has its trucks, trains and tiers searched
    far_ahead: float = 0.01  # one that gains this much has no need of that, nor of the best plan's own
    hub_moves: int = 10  # of that search
    worthwhile: float = 0.0005  # a round that gains less has stalled
    patience: int = 2  # stalled rounds, where the neighbourhood search can take over
    one_go_patience: int = 12  # the same under one go, where it seldom gains much

    # The neighbourhood search
    good_start: float = 0.1  # a large forest's plan within this gap is searched from without a new dive
    move_nodes: int = 200  # of one move's MIP, until such moves stop paying
    move_iterations: int = 2000  # a move that takes more is made smaller
    small_gain: float = 2e-5  # the gap of a move
    stall_moves: int = 25  # without a gain
    first_reserve: float = 0.001  # of each budget, for what whole loads add

    # Ending by itself
    still: float = 0.1  # of the time limit, in which the gap must narrow by this share of the one asked for
    still_if_watched: float = 0.25  # the same, for a solve on its own
    near: float = 5  # times the gap asked for. A wider one is never settled for.
    quick_gap: float = 0.03  # with which a study's quick solve ends on time
    quick_lowest: float = 0.1  # the same, for an objective's lowest value
    quick_extra: float = 2.5  # times as long, for one that is just wider


PARAMETERS = Parameters()
