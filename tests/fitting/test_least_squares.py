import numpy as np
import pytest
from scipy import stats

from engine import BowknotError
from engine.fitting.least_squares import least_squares
from engine.fitting.sample import make_sample
from tests.support import close

INF = np.inf


def line(values, shares):
    found = stats.linregress(np.log(values), np.log(-np.log(1 - np.array(shares))))
    return close({"shape": found.slope, "scale": np.exp(-found.intercept / found.slope)})


def test_median_ranks_with_ties():
    assert least_squares(make_sample([9, 2, 4, 4, 7])).values == line([2, 4, 4, 7, 9], (np.arange(1, 6) - 0.3) / 5.4)


def test_ranks_are_adjusted_for_survivors():
    sample = make_sample([10, 20, 30, 40, 50], [10, INF, 30, INF, 50])
    # Each rank is the one before plus (n + 1 - the one before) / (1 + the items left).
    assert least_squares(sample).values == line([10, 30, 50], (np.array([1, 2.25, 4.125]) - 0.3) / 5.4)


def test_bins_hold_their_upper_ends_despite_rounding():
    sample = make_sample([0.1, 0.3, 0.5, 0.9, 0.9, 1.4, 1.7, 1.8])
    assert least_squares(sample, 0.3).values == line([0.3, 0.6, 0.9, 1.2, 1.5], np.array([2, 3, 5, 5, 6]) / 8)


def test_grouped_records_with_withdrawals():
    sample = make_sample([0, 1, 1, 2, 3], [1, INF, 2, 3, INF], count=[10, 30, 20, 20, 20])
    assert least_squares(sample).values == line([1, 2, 3], [0.1, 0.4, 0.7])


@pytest.mark.parametrize("width", [None, 0.25])
def test_intervals_repeat_and_hold_the_truth(width, monkeypatch):
    monkeypatch.setattr("engine.fitting.least_squares._RESAMPLES", 199)
    generator, held = np.random.default_rng(4), []
    for _ in range(150):
        lives, watched = generator.weibull(1.5, 80), generator.uniform(0, 3, 80)
        sample = make_sample(np.minimum(lives, watched), np.where(lives < watched, lives, INF))
        confidence = least_squares(sample, width).confidence
        held += [low < true < high for true, (low, high) in zip((1.5, 1), confidence.intervals.values(), strict=True)]
    assert 0.91 < np.mean(held) < 0.985
    assert least_squares(sample, width).confidence == confidence


@pytest.mark.parametrize(
    ("given", "width", "message"),
    [
        ({"lower": [1, 2, 3], "entry": 0.5}, None, "ages at entry"),
        ({"lower": [1, 2, 5], "upper": [3, 4, 6]}, None, "overlap"),
        ({"lower": [1, 2, 5], "upper": [3, INF, 6]}, None, "overlap"),
        ({"lower": [1, 2, 3], "upper": [2, 3, 4]}, 1, "already grouped"),
        ({"lower": [1, 2, 3]}, 10, "narrower bins"),
        ({"lower": [1, 2, 3]}, 0, "too small"),
    ],
)
def test_refused(given, width, message):
    with pytest.raises(BowknotError, match=message):
        least_squares(make_sample(**given), width)
