from itertools import product

import numpy as np

from clanmor.encoder.spanning import NEVER, best_heads


def reaches_wall(heads):
    nodes = np.arange(len(heads))
    for _ in heads:
        nodes = heads[nodes]
    return not nodes.any()


def test_the_tree_is_the_best_of_all_trees():
    random, size, had_cycles = np.random.default_rng(0), 5, 0
    every = (np.array([0, *heads]) for heads in product(range(size), repeat=size - 1))
    trees = np.array([heads for heads in every if reaches_wall(heads)])
    for _ in range(200):
        scores = random.normal(size=(size, size))
        scores[:, 0] -= 1
        np.fill_diagonal(scores, NEVER)
        had_cycles += not reaches_wall(np.array([0, *scores.argmax(axis=1)[1:]]))
        best = trees[scores[np.arange(size), trees][:, 1:].sum(axis=1).argmax()]
        assert best_heads(scores).tolist() == best.tolist()
    assert had_cycles > 100
