import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hcrlab
from hcrlab import Banking, Depletion, HockeyStick, InputError, Limits, Ramp
from tests.making import small_context, small_stock

KNOWN = small_context()
sizes = st.floats(0, 1000)
shares = st.floats(0, 1)


def decide(rule, *metric):
    output, tier = rule.decide(np.array(metric, dtype=float), KNOWN)
    return pytest.approx(output.tolist()), tier.tolist()


def test_hockey_stick_at_each_boundary():
    rule = HockeyStick(lim=100, trigger=200, min=0.1, target=0.3, drop=50)
    assert decide(rule, 49, 50, 100, 150, 200, 900) == (
        [0.1, 0.1, 0.1, 0.2, 0.3, 0.3],
        [0, 1, 1, 2, 3, 3],
    )


def test_drop_is_tested_first():
    rule = HockeyStick(lim=100, trigger=200, min=0.1, target=0.3, drop=250)
    assert decide(rule, 150, 249, 250) == ([0.1, 0.1, 0.3], [0, 0, 3])


def test_equal_lim_and_trigger_give_a_step():
    assert decide(HockeyStick(lim=9, trigger=9, target=1), 8, 9, 9.01) == ([0, 0, 1], [1, 1, 3])


@given(st.tuples(sizes, sizes).map(sorted), st.tuples(shares, shares).map(sorted), sizes)
def test_a_hockey_stick_rises_from_min_to_target(across, up, drop):
    rule = HockeyStick(lim=across[0], trigger=across[1], min=up[0], target=up[1], drop=drop)
    output, tier = rule.decide(np.sort([*np.linspace(0, 1001, 50), *across, drop]), KNOWN)
    assert np.all(np.diff(output) >= -1e-15) and np.all(np.diff(tier) >= 0)
    assert (output[0], output[-1]) == tuple(up)


def test_the_depletion_multiplier_rises_from_zero_not_from_min():
    rule = Depletion(hrmsy=0.2, K=1000, mult=0.5, min=0.05)
    assert decide(rule, 0.05, 0.1, 0.25, 0.4, 1) == ([0.25, 0, 12.5, 40, 100], [1, 2, 2, 3, 3])


@given(st.tuples(shares, shares).map(sorted), shares, shares)
def test_depletion_never_takes_more_than_its_rate(ends, rate, least):
    rule = Depletion(hrmsy=rate, K=1000, lim=ends[0], trigger=ends[1], min=least)
    depletion = np.linspace(0, 1.5, 40)
    catch = rule.decide(depletion, KNOWN)[0]
    assert np.all((catch >= 0) & (catch <= depletion * 1000 * rate * (1 + 1e-12)))
    assert catch[-1] == pytest.approx(1500 * rate)


def test_a_ramp_on_f_may_fall_and_its_tiers_run_backwards():
    rule = Ramp(
        LOCP=1, TOCP=2, relF_min=0.4, relF_max=0.1, control_point="f_fmsy", f_target="absolute"
    )
    assert decide(rule, 0.5, 1, 1.5, 2) == ([0.4, 0.4, 0.25, 0.1], [3, 3, 2, 1])


def test_a_ramp_with_inner_points_is_a_segment_rule():
    rule = Ramp(f_target="absolute", inner_points=[(0.2, 0.8)])
    assert decide(rule, 0.1, 0.15, 0.2, 0.3, 0.5) == ([0, 0.4, 0.8, 0.9, 1], [1, 2, 2, 2, 3])


@given(st.tuples(shares, shares).map(sorted), shares, shares)
def test_a_ramp_stays_between_its_two_levels(ends, first, last):
    rule = Ramp(LOCP=ends[0], TOCP=ends[1], relF_min=first, relF_max=last, f_target="absolute")
    output = rule.decide(np.linspace(0, 1.1, 40), KNOWN)[0]
    assert (output[0], output[-1]) == (first, last)
    assert np.all((output >= min(first, last) - 1e-15) & (output <= max(first, last) + 1e-15))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: HockeyStick(target=0.2, trigger=5, lim=6), r"lim \(6\) cannot be above trigger"),
        (lambda: HockeyStick(target=0.2, trigger=5, min=0.3), r"min \(0.3\) cannot be above"),
        (lambda: HockeyStick(target=9000, trigger=5), 'set output = "catch"'),
        (lambda: HockeyStick(target=float("nan"), trigger=5), "target must be a number"),
        (lambda: Ramp(inner_points=[(0.5, 1)]), "inner_points must rise"),
        (lambda: Banking(rate=1.5), "rate must be a number from 0 to 1, not 1.5"),
    ],
)
def test_impossible_rules_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(("reopen", "expected"), [(False, [0, 120]), (True, [500, 120])])
def test_a_zero_stays_shut_unless_it_may_reopen(reopen, expected):
    limits = Limits(dupp=1.2, reopen=reopen)
    assert (
        limits.hold(np.full(2, 500.0), np.array([0, 100.0]), np.zeros(2, bool)).tolist() == expected
    )


@given(st.lists(st.tuples(sizes, st.integers(0, 3)), min_size=1, max_size=30), shares, shares)
def test_banking_keeps_its_books(years, rate, diff):
    banking = Banking(rate=rate, diff=diff, healthy=2)
    previous, balance, owed = np.array([500.0]), np.zeros(1), 0.0
    for decision, tier in years:
        decided = np.array([decision])
        tac, banked, borrowed = banking.settle(decided, previous, balance, np.array([tier]))
        previous, balance, owed = decided, banked - borrowed, owed + decision - tac[0]
        assert tac[0] >= 0
        assert balance[0] == pytest.approx(owed, abs=1e-6)


def test_a_debt_that_cannot_be_repaid_is_carried_on():
    settled = Banking(rate=0.5).settle(*np.array([[10.0], [100], [-30], [3]]))
    assert [values[0] for values in settled] == [0, 0, 20]


def test_one_off_advice_samples_a_lognormal_f():
    stock = small_stock()
    rule = Ramp(f_target="absolute", relF_max=1e-4)  # So low that the catch is in proportion to F.
    (exact,) = hcrlab.ramp_advice(rule, stock, ssb=1e6)
    samples = hcrlab.ramp_advice(rule, stock, ssb=1e6, reps=50_000, cv=0.3)
    assert samples.mean() == pytest.approx(exact, rel=0.005)
    assert samples.std() / samples.mean() == pytest.approx(0.3, abs=0.005)
    with pytest.raises(InputError, match="reads SSB/SSB0"):
        hcrlab.ramp_advice(rule, stock, fbar=0.2)
