"""MEGRASP's best-first search, stepped over many utterances at once.

This is best-first shift-reduce parsing (Sagae and Lavie 2006). A state's *cost* is minus the
logarithm of its probability. The cheapest state on a short agenda is expanded, and the first to be
final wins. So the search is greedy while it is sure, and goes back when it is not: after a shift of
probability 0.6 and then moves of at most 0.5, the path has 0.3, and the waiting rival of 0.4 is
tried instead. An agenda holds moves, not states, since few are ever made.

Each utterance being parsed has a *lane*, a row of the arrays: its state and its agenda. A lane that
finishes is given to the next utterance, so the arrays stay full.
"""

import math

import numpy as np

from clanmor.parser.megrasp.layout import Layout
from clanmor.parser.megrasp.scores import ActionScores, Numbers, ScoreTables
from clanmor.parser.megrasp.states import Flags, States

_LANES = 768
_MAX_MOVE_COST = -math.log(0.0001)
_START_COST = 1.0
_NO_MOVE = 1e300
_SAFE_EXPONENT = 600
# A move is a state's number, with an action's number in the low bits.
_ACTION_BITS, _ACTION_MASK = 8, 0xFF
# Real models need a step or two for each token and place on the agenda. A contrived one could
# make the search go back almost for ever; it then ends as if the agenda had run dry.
_PATIENCE = 16


def best_arcs(tables: ScoreTables, layout: Layout, beam: int) -> tuple[Numbers, Numbers]:
    """The head of every token, and the action that attached it, or -1 if none did."""
    states = States(tables, layout)
    if tables.shift is None:
        return states.arcs(states.starts)
    return states.arcs(_BestFirstSearch(tables, tables.shift, states, layout.lengths, beam).run())


class _BestFirstSearch:
    def __init__(
        self, tables: ScoreTables, shift: int, states: States, lengths: Numbers, beam: int
    ) -> None:
        self._states, self._shift = states, shift
        self._may_overflow = tables.largest_score > _SAFE_EXPONENT
        # As in CLAN, the agenda keeps two states more than the beam; one is then removed.
        self._waiting = beam + 1
        self._begun = lanes = min(_LANES, len(lengths))
        width = self._waiting + len(tables.actions)
        self._column_mask = (1 << width.bit_length()) - 1
        self._columns = np.tile(np.arange(width), (lanes, 1))
        self._costs_buffer = np.empty((lanes, width))  # (lanes, agenda + actions)
        self._allowance = _PATIENCE * (beam + 2) * (lengths + 50)
        self._results = states.starts.copy()
        self._steps = 0
        self._utterance = np.arange(lanes)
        self._deadline = self._allowance[:lanes].copy()
        self._state = states.starts[:lanes].copy()
        self._cost = np.full(lanes, _START_COST)
        self._agenda_costs = np.full((lanes, self._waiting), _NO_MOVE)
        self._agenda_moves = np.zeros((lanes, self._waiting), dtype=np.intp)

    def run(self) -> Numbers:
        """The last state of each utterance: a final one, unless its agenda ran dry."""
        while len(self._state):
            self._steps += 1
            done = self._step() | (self._deadline == self._steps)
            if len(lanes := done.nonzero()[0]):
                self._results[self._utterance[lanes]] = self._state[lanes]
                self._refill(lanes)
        return self._results

    def _step(self) -> Flags:
        """Expand each lane's state and take the next from its agenda. Say which are done."""
        costs, moves = self._best(self._costs_of_moves())
        self._cost, self._agenda_costs, self._agenda_moves = costs[:, 0], costs[:, 1:], moves[:, 1:]
        dry: Flags = self._cost == _NO_MOVE
        move = moves[:, 0]
        made, final = self._states.advance(move >> _ACTION_BITS, move & _ACTION_MASK)
        self._state = np.where(dry, self._state, made)
        return dry | final

    def _costs_of_moves(self) -> ActionScores:
        """For each lane, the costs on its agenda and then those of each action from its state."""
        scores, cannot_shift, cannot_attach = self._states.options(self._state)
        if self._may_overflow:
            scores -= scores.max(axis=1, keepdims=True)
        totals = self._cost + np.log(np.einsum("ij->i", np.exp(scores)))
        shift_costs = totals - scores[:, self._shift]
        shift_costs[cannot_shift] = totals[cannot_attach] = _NO_MOVE
        costs = self._costs_buffer[: len(scores)]
        costs[:, : self._waiting] = self._agenda_costs
        np.subtract(totals[:, None], scores, out=costs[:, self._waiting :])
        costs[:, self._waiting + self._shift] = shift_costs
        return costs

    def _best(self, costs: ActionScores) -> tuple[ActionScores, Numbers]:
        """The cheapest moves of each lane in order, the oldest first among equals."""
        # Positive floats sort like their bits. With the column in the last few of those,
        # a plain sort does for a stable argsort, which is many times slower.
        keys = costs.view(np.int64)
        keys &= ~self._column_mask
        keys |= self._columns[: len(keys)]
        keys.sort(axis=1)
        best = keys[:, : self._waiting + 1].copy()
        columns = best & self._column_mask
        best ^= columns
        best_costs = best.view(np.float64)
        # An unlikely move costs more than any that was waiting, so it has displaced none of them.
        np.putmask(best_costs, best_costs > (self._cost + _MAX_MOVE_COST)[:, None], _NO_MOVE)
        row_starts = np.arange(0, self._agenda_moves.size, self._waiting)[:, None]
        waiting = self._agenda_moves.take(row_starts + columns, mode="clip")
        new = ((self._state << _ACTION_BITS) - self._waiting)[:, None] + columns
        return best_costs, np.where(columns < self._waiting, waiting, new)

    def _refill(self, lanes: Numbers) -> None:
        """Give finished lanes to utterances not yet begun, and close those left over."""
        utterances = np.arange(self._begun, min(self._begun + len(lanes), len(self._results)))
        self._begun += len(utterances)
        reused, spare = lanes[: len(utterances)], lanes[len(utterances) :]
        self._utterance[reused] = utterances
        self._deadline[reused] = self._steps + self._allowance[utterances]
        self._state[reused] = self._states.starts[utterances]
        self._cost[reused] = _START_COST
        self._agenda_costs[reused] = _NO_MOVE
        if len(spare):
            keep = np.ones(len(self._state), dtype=bool)
            keep[spare] = False
            self._utterance, self._deadline = self._utterance[keep], self._deadline[keep]
            self._state, self._cost = self._state[keep], self._cost[keep]
            self._agenda_costs = self._agenda_costs[keep]
            self._agenda_moves = self._agenda_moves[keep]
