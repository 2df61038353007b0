"""Writes src/model/mode_tables.rs. Needs NumPy.

Each table is a sum of exponentials fitted to a diffusion series' response to a unit step of
current, with beta = 1. The error is weighted by the whole level Q + U, as lifetimes are.
"""

from pathlib import Path
from typing import Callable

import numpy as np

Response = Callable[[np.ndarray], np.ndarray]


def exact(t: np.ndarray) -> np.ndarray:
    m = np.arange(1, 40)[:, None]
    late = 1 / 3 - 2 / np.pi**2 * (np.exp(-((np.pi * m) ** 2) * t) / m**2).sum(0)
    return np.where(t < 0.02, 2 * np.sqrt(t / np.pi) - t, late)


def ten_term(t: np.ndarray) -> np.ndarray:
    m = np.arange(1, 11)[:, None]
    terms = np.exp(-m * m / t) * (1 - np.pi / (np.pi - 1 + np.sqrt(1 + np.pi * t / m**2)))
    return 2 * np.sqrt(t / np.pi) * (1 + 2 * terms.sum(0)) - t


def table(name: str, response: Response, rates: np.ndarray, end: float, ridge: float) -> str:
    t = np.geomspace(1e-12, end, 6000)
    scale = response(t) + t + 1e-3
    basis = -np.expm1(-np.outer(t, rates)) / scale[:, None]
    norms = np.linalg.norm(basis, axis=0)
    matrix = np.vstack([basis / norms, ridge * np.eye(len(rates))])
    target = np.r_[response(t) / scale, np.zeros(len(rates))]
    gains = np.linalg.lstsq(matrix, target, rcond=None)[0] / norms
    error = np.abs(basis @ gains - response(t) / scale)[t > 1e-6].max()
    rows = "".join(f"    ({r:.12e}, {g:.12e}),\n" for r, g in zip(rates, gains))
    return (
        f"\n/// Within {error:.0e} of the level, for 1e-6 <= t <= {end:.0e}.\n"
        f"pub const {name}: [(f64, f64); {len(rates)}] = [\n{rows}];\n"
    )


x = np.linspace(0, 1, 38)
fast = np.pi**2 * 9 * (1e12 / 9) ** (0.5 * x + 0.5 * x**3)
Path(__file__).parents[2].joinpath("src/model/mode_tables.rs").write_text(
    "//! `(rate, settled value)` of each mode, for beta = 1. Written by scripts/data/modes.py.\n"
    + table("EXACT", exact, np.r_[np.pi**2, 4 * np.pi**2, fast], 50, 0)
    + table("TEN_TERM", ten_term, np.r_[np.geomspace(2e-8, 65, 58), fast], 1e7, 1e-8)
)
