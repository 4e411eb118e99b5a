"""Notice a seasonal cycle that was left in a series."""

from dataclasses import dataclass

import numpy as np
import scipy

from trendkit.core.arrays import Floats
from trendkit.core.errors import warn
from trendkit.core.record import Record
from trendkit.core.seasons import Seasons
from trendkit.core.steps import on_grid

_FEWEST = 12
_SMALLEST_SHARE = 0.1
_FALSE_ALARMS = 0.001


@dataclass(frozen=True)
class Cycle:
    #: In steps.
    period: float
    description: str
    #: What to do about it in a test.
    remedy: str


def find_cycle(
    record: Record, residual: Floats, allowed_for: Seasons | None = None
) -> Cycle | None:
    """The cycle in the residuals, if there is a strong one that noise cannot explain.

    If some season has been allowed for, only a yearly one is looked for besides.
    """
    if len(record) < _FEWEST or not residual.any():
        return None
    if has_yearly_cycle(record, residual[:, None], allowed_for)[0]:
        period = float(np.ptp(record.clock) / np.ptp(record.elapsed))
        whole = record.axis.steps is not None and round(period, 2) in (4, 12)
        remedy = f"Pass period={round(period)}" if whole else "Pass period='year'"
        return Cycle(period, "a yearly cycle", remedy)
    if record.axis.steps is None or (allowed_for and allowed_for.count > 1):
        return None
    # A stray time far from the rest would stretch the search without adding to it.
    near = np.abs(record.clock - record.clock[len(record) // 2]) <= 20 * len(record)
    clock, residual = record.clock[near] - record.clock[near][0], residual[near]
    if len(clock) < _FEWEST:
        return None
    period = _strongest_period(on_grid(residual, clock.astype(np.int64)))
    if not _is_clear(residual[:, None], clock, period, trials=2 * len(record))[0]:
        return None
    advice = "If that is a season, pass it as period="
    return Cycle(period, f"a cycle of about {period:.0f} steps", advice)


def warn_of_cycle(record: Record, residual: Floats, allowed_for: Seasons) -> None:
    if cycle := find_cycle(record, residual, allowed_for):
        warn(f"The values have {cycle.description}, which was counted as noise. {cycle.remedy}.")


def has_yearly_cycle(
    record: Record, residuals: Floats, allowed_for: Seasons | None = None
) -> np.ndarray:
    """Whether each column of residuals has one."""
    years, steps = np.ptp(record.elapsed), np.ptp(record.clock)
    spans_seasons = record.axis.unit == "year" and 1.5 < years < 0.4 * steps
    removed = allowed_for and allowed_for.length * years > 0.9 * steps
    if len(record) < _FEWEST or removed or not spans_seasons:
        return np.zeros(residuals.shape[1], dtype=bool)
    return _is_clear(residuals, record.elapsed, 1, trials=1)


def _strongest_period(grid: Floats) -> float:
    """The period of the highest peak among waves that fit into the record three times or more."""
    size = scipy.fft.next_fast_len(8 * len(grid), real=True)
    slowest = int(2.75 * size / len(grid))
    return size / (slowest + int(np.abs(scipy.fft.rfft(grid, size))[slowest:].argmax()))


def _is_clear(residuals: Floats, time: Floats, period: float, trials: int) -> np.ndarray:
    """Does a wave matter, and does it predict each value better than the one before does alone?"""
    angle = 2 * np.pi * time / period
    # In part of each year a wave is far from zero on average, and the residuals are not.
    wave = np.column_stack([np.cos(angle), np.sin(angle)])
    wave -= wave.mean(axis=0)
    y = residuals / np.maximum(np.abs(residuals).max(axis=0), 1e-300)
    # Persistent noise makes slow swings of its own, so a wave seen few times must explain more.
    share = max(_SMALLEST_SHARE, min(1.5 * period / np.ptp(time), 0.5))
    matters = np.sum(_left_by(wave, y) ** 2, axis=0) < (1 - share) * np.sum(y**2, axis=0)
    if not matters.any():
        return matters
    line = np.column_stack([np.ones(len(y)), (time - time[0]) / np.ptp(time)])
    without, with_wave = (_unpredicted(terms[1:], y) for terms in (line, np.hstack([line, wave])))
    # The tail of the F distribution for two extra terms has this closed form.
    pvalue = np.minimum((with_wave + 1e-20) / (without + 1e-12), 1) ** ((len(y) - 6) / 2)
    return matters & (pvalue * trials < _FALSE_ALARMS)


def _left_by(design: Floats, y: Floats) -> Floats:
    return y - design @ np.linalg.lstsq(design, y, rcond=1e-9)[0]


def _unpredicted(design: Floats, y: Floats) -> Floats:
    """For each column, the sum of squares that the design and the value before both leave."""
    now, before = _left_by(design, y[1:]), _left_by(design, y[:-1])
    memory = np.sum(now * before, axis=0) / (np.sum(before**2, axis=0) + 1e-18)
    return np.sum((now - memory * before) ** 2, axis=0)
