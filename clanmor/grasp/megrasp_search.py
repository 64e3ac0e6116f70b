"""MEGRASP's best-first search, stepped over many utterances at once.

Each utterance being parsed has a *lane*: its current state and its agenda. A state's *cost* is
minus the logarithm of its probability. An agenda holds moves, not states, since few are ever made.
"""

import math

import numpy as np
from numpy.typing import NDArray

from clanmor.grasp.megrasp_scores import Numbers, Scores, ScoreTables
from clanmor.grasp.megrasp_states import BELOW, QUEUE, TOP, States

_LANES = 1024
_MAX_MOVE_COST = -math.log(0.0001)
_START_COST = 1.0
_NO_MOVE = 1e300
_SAFE_EXPONENT = 600
_ACTION_BITS = 8
# Real models need at most about two steps per token and place on the agenda. A contrived one
# could make the search go back for ever; it then ends as if the agenda had run dry.
_PATIENCE = 16


class Search:
    def __init__(self, tables: ScoreTables, states: States, beam: int) -> None:
        self._tables, self._states = tables, states
        # As in CLAN, the agenda keeps two states more than the beam; one is then removed.
        self._waiting = beam + 1
        columns = self._waiting + len(tables.actions)
        self._column_mask = (1 << columns.bit_length()) - 1
        self._columns = np.arange(columns)
        self._allowance = _PATIENCE * (beam + 2) * (states.lengths + 50)
        self._begun = lanes = min(_LANES, len(states.starts))
        self._utterance = np.arange(lanes)
        self._state = states.starts[:lanes].copy()
        self._cost = np.full(lanes, _START_COST)
        self._agenda_costs = np.full((lanes, self._waiting), _NO_MOVE)
        self._agenda_moves = np.zeros((lanes, self._waiting), dtype=np.intp)
        self._results = states.starts.copy()

    def run(self) -> Numbers:
        """The last state of each utterance: a final one, unless its agenda ran dry."""
        steps = np.zeros(len(self._results), dtype=np.intp)
        while len(self._state) and self._tables.shift is not None:
            done = self._step(self._tables.shift)
            steps[self._utterance] += 1
            done |= steps[self._utterance] > self._allowance[self._utterance]
            if len(lanes := done.nonzero()[0]):
                self._results[self._utterance[lanes]] = self._state[lanes]
                self._refill(lanes)
        return self._results

    def _step(self, shift: int) -> NDArray[np.bool_]:
        """Expand each lane's state and take the next from its agenda. Say which are done."""
        costs, moves = self._best(self._costs_of_moves(shift))
        dry = costs[:, 0] == _NO_MOVE
        made = self._states.advance(
            moves[:, 0] >> _ACTION_BITS, moves[:, 0] & (1 << _ACTION_BITS) - 1
        )
        self._state = np.where(dry, self._state, made)
        self._cost = costs[:, 0]
        self._agenda_costs, self._agenda_moves = costs[:, 1:], moves[:, 1:]
        state = self._states.fields(self._state)
        stack_of_one = self._states.fields(state[BELOW])[TOP] == 0
        done: NDArray[np.bool_] = dry | (stack_of_one & self._states.is_right_wall[state[QUEUE]])
        return done

    def _costs_of_moves(self, shift: int) -> Scores:
        """For each lane, the costs on its agenda and then those of each action from its state."""
        state = self._states.fields(self._state)
        below = self._states.fields(state[BELOW])
        scores = self._states.scores(state, below)
        if self._tables.largest_score > _SAFE_EXPONENT:
            scores -= scores.max(axis=1, keepdims=True)
        totals = self._cost + np.log(np.einsum("ij->i", np.exp(scores)))
        shift_costs = totals - scores[:, shift]
        shift_costs[self._states.is_right_wall[state[QUEUE]]] = _NO_MOVE
        totals[below[TOP] == 0] = _NO_MOVE
        costs = np.empty((len(scores), len(self._columns)))
        costs[:, : self._waiting] = self._agenda_costs
        np.subtract(totals[:, None], scores, out=costs[:, self._waiting :])
        costs[:, self._waiting + shift] = shift_costs
        return costs

    def _best(self, costs: Scores) -> tuple[Scores, Numbers]:
        """The cheapest moves of each lane in order, the oldest first among equals."""
        # With its column in the last bits of each cost, a plain sort does for a stable argsort.
        keys = costs.view(np.int64)
        keys &= ~self._column_mask
        keys |= self._columns
        costs.sort(axis=1)
        best = keys[:, : self._waiting + 1].copy()
        columns = best & self._column_mask
        best ^= columns
        best_costs = best.view(np.float64)
        # An unlikely move costs more than any that was waiting, so it has displaced none of them.
        best_costs[best_costs > (self._cost + _MAX_MOVE_COST)[:, None]] = _NO_MOVE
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
        self._state[reused] = self._states.starts[utterances]
        self._cost[reused] = _START_COST
        self._agenda_costs[reused] = _NO_MOVE
        if len(spare):
            keep = np.ones(len(self._state), dtype=bool)
            keep[spare] = False
            self._utterance, self._state = self._utterance[keep], self._state[keep]
            self._cost, self._agenda_costs = self._cost[keep], self._agenda_costs[keep]
            self._agenda_moves = self._agenda_moves[keep]
