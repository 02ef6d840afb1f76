"""How many trips the bound takes on next."""

from solver.engine.lagrangian.pace import Pace

PACE = Pace(effort=1000, beam=0.1, exact=1)


def test_without_time_the_effort_stays():
    assert PACE.next_effort(1, None) == (1000, False)


def test_a_far_goal_is_reached_by_a_trial():
    (near, near_is_trial), (far, far_is_trial) = PACE.next_effort(14, None), PACE.next_effort(3600, None)
    assert 1000 < near < far < 20_000
    assert (near_is_trial, far_is_trial) == (False, True)


def test_a_round_that_slowed_down_steeply_grows_less():
    pace = Pace(effort=1000, beam=1, exact=1)
    gentle, steep = (pace.next_effort(40, Pace(100, 0.1, exact))[0] for exact in (0.1, 0.001))
    assert 1000 < steep < 0.6 * gentle


def test_a_round_where_the_beam_saves_much_grows_less():
    little, much = (Pace(1000, beam, 1).next_effort(20, None)[0] for beam in (0.3, 0.003))
    assert 1000 < much < little
