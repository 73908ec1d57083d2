"""Fitting a Weibull distribution to 100,000 rows of CSV, beside pandas and scipy on the same bytes."""

import time
from io import BytesIO

import numpy as np
import pandas as pd
from scipy import stats

from engine.fitting.columns import guess_columns
from engine.fitting.families import WEIBULL
from engine.fitting.goodness import goodness_of_fit
from engine.fitting.likelihood import maximum_likelihood
from engine.fitting.lives import Layout
from engine.fitting.records import Filters, read_records
from engine.formats.tables.reader import read_tables

ROWS = 100_000


def bowknot(content):
    (table,) = read_tables("lives.csv", content)
    fit = maximum_likelihood(read_records(table, Layout(guess_columns(table), ("1",)), Filters()).sample, WEIBULL)
    goodness_of_fit(fit)
    return fit.values["shape"], fit.confidence


def peer(content):
    frame = pd.read_csv(BytesIO(content))
    lives = stats.CensoredData.right_censored(frame["time"], frame["event"] == 0)
    return stats.weibull_min.fit(lives, floc=0)


def timed(fit, content):
    started = time.perf_counter()
    shape = fit(content)[0]
    return time.perf_counter() - started, shape


if __name__ == "__main__":
    generator = np.random.default_rng(0)
    lives = 1000 * generator.weibull(1.8, ROWS)
    for name, watched in (("Complete", np.inf), ("Censored", generator.uniform(0, 2000, ROWS))):
        columns = {"time": np.minimum(lives, watched), "event": (lives < watched).astype(int)}
        content = pd.DataFrame(columns).to_csv(index=False).encode()
        ours, theirs = (sorted(timed(fit, content) for _ in range(5))[2] for fit in (bowknot, peer))
        print(f"{name}, Bowknot with intervals and tests: {ours[0]:.2f} s, shape {ours[1]:.5f}")
        print(f"{name}, pandas and scipy, estimates only: {theirs[0]:.2f} s, shape {theirs[1]:.5f}")
