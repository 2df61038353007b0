"""The SciPy and NumPy peers. Reads a job as JSON, and prints its answer and best time in ms."""

import json
import sys
import time
from typing import Any, Callable

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares
from scipy.signal import lfilter

Array = np.ndarray


def response(t: Array, beta: float) -> Array:
    """U under a unit current."""
    m = np.arange(1, 13)[:, None]
    s = t / beta**2
    late = 1 / 3 - 2 / np.pi**2 * (np.exp(-((np.pi * m) ** 2) * s) / m**2).sum(0)
    return beta**2 * np.where(s < 0.03, 2 * np.sqrt(s / np.pi) - s, late)


def bank(job: dict[str, Any]) -> Callable[[], float]:
    """24 first-order filters, which match the diffusion model to about 2e-6."""
    currents, dt, beta = np.fromfile(job["file"]), job["dt"], job["beta"]
    x = np.linspace(0, 1, 22)
    rates = (np.pi / beta) ** 2 * np.r_[1, 4, 9 * (1e11 / 9) ** (0.45 * x + 0.55 * x**3)]
    t = np.geomspace(1e-12, 50, 2000) * (beta / np.pi) ** 2
    gains = np.linalg.lstsq(-np.expm1(-np.outer(t, rates)), response(t, beta), rcond=None)[0]

    def run() -> float:
        level = np.cumsum(currents) * dt
        for share, gain in zip(-np.expm1(-rates * dt), gains):
            level += lfilter([gain * share], [1, share - 1], currents)
        return float((np.argmax(level >= job["capacity"]) + 1) * dt)

    return run


def running_sum(job: dict[str, Any]) -> Callable[[], float]:
    currents = np.fromfile(job["file"])
    durations = np.full(len(currents), job["dt"])
    return lambda: float(np.cumsum(currents * durations)[-1])


def fits(job: dict[str, Any]) -> Callable[[], dict[str, float]]:
    """Every model, from one rough start each, on log residuals. Gives the sums of squares."""
    i, observed = np.array(job["currents"]), np.array(job["lifetimes"])
    charge = (i * observed).max()

    def solve(level: Callable[[Array], Array]) -> Array:
        """All lifetimes at once, by Newton's method on ln level against ln time."""
        t = observed
        for _ in range(30):
            y = np.log(level(t))
            step = y / (np.log(level(t * 1.000001)) - y) * 1e-6
            t = t * np.exp(-np.clip(step, -2, 2))
            if np.abs(step).max() < 1e-10:
                break
        return t

    e = np.exp
    models: dict[str, tuple[Callable[[Array], Array], list[float]]] = {
        "ideal": (lambda p: e(p[0]) / i, [np.log(charge)]),
        "peukert": (lambda p: e(p[0]) / i ** p[1], [np.log(charge), 1]),
        "extended-peukert": (
            lambda p: (2 * e(p[1]) / (i + np.sqrt(np.maximum(i**2 - 4 * p[0] * e(p[1]), 0)))) ** p[2],
            [0, np.log(charge), 1],
        ),
        "diffusion": (lambda p: solve(lambda t: i * (t + response(t, e(p[1]))) / e(p[0])), [np.log(charge), 0]),
        "nonlinear-diffusion": (
            lambda p: solve(lambda t: i * t / e(p[0]) + (i * response(t, e(p[1])) / e(p[0])) ** e(p[2])),
            [np.log(charge), 0, 0],
        ),
        "kibam": (
            lambda p: solve(lambda t: i * (t - e(p[1] - p[2]) * np.expm1(-e(p[2]) * t)) / e(p[0])),
            [np.log(charge), 0, 0],
        ),
    }

    def run() -> dict[str, float]:
        x = np.linspace(0, 1.25, 100)
        np.polyfit(x, PchipInterpolator(i / i.max(), i * observed)(x), 5)
        return {
            kind: 2 * least_squares(lambda p: np.log(predict(p) / observed), start).cost
            for kind, (predict, start) in models.items()
        }

    return run


job = json.loads(sys.argv[1])
work = {"bank": bank, "sum": running_sum, "fits": fits}[job["peer"]](job)
times = []
for _ in range(7):
    start = time.perf_counter()
    answer = work()
    times.append(1000 * (time.perf_counter() - start))
print(json.dumps({"answer": answer, "ms": min(times)}))
