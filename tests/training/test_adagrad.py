import numpy as np
import pytest

from clanmor.training.adagrad import AdaGrad


def test_steps_shrink_as_gradients_build_up():
    learner = AdaGrad(2, 0.1, damping=0)
    for wanted in (-0.1, -0.1 - 0.1 / 2**0.5):
        learner.step(np.array([1]), np.array([1.0]))
        assert learner.weights.tolist() == pytest.approx([0, wanted])


def test_gradients_of_one_cell_are_summed_before_or_after_squaring():
    summed, singly = AdaGrad(1, 1, damping=0), AdaGrad(1, 1, damping=0)
    summed.step_summed(np.array([[0, 0]]), np.array([3.0, 4.0]))
    singly.step_singly(np.array([0, 0]), np.array([3.0, 4.0], np.float32))
    assert [summed.weights[0], singly.weights[0]] == pytest.approx([-7 / 7, -7 / 5])
