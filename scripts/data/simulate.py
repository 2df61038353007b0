"""Simulates batteries with PyBaMM, for the accuracy figures and the page's example curves.

    python simulate.py cell PARAMETER_SET > tests/data/more-cells/PARAMETER_SET.json
    python simulate.py curves > www/examples/lead-acid-curves.csv
"""

import json
import os
import sys

os.environ["PYBAMM_DISABLE_TELEMETRY"] = "true"

import numpy as np  # noqa: E402
import pybamm  # noqa: E402

Steps = list[tuple[float, float]]


def discharge(name: str, steps: Steps, period: float | None = None) -> pybamm.Solution:
    """Repeats (current in A, duration in h) steps until the cutoff voltage."""
    model = pybamm.lead_acid.Full() if name == "Sulzer2019" else pybamm.lithium_ion.DFN()
    values = pybamm.ParameterValues(name)
    values["Current function [A]"] = "[input]"
    simulation = pybamm.Simulation(model, parameter_values=values)
    while True:
        for current, hours in steps:
            seconds = hours * 3600
            times = np.arange(0, seconds, period) if period else None
            solution = simulation.step(seconds, t_interp=times, inputs={"Current function [A]": current})
            if solution.termination != "final time":
                return solution


def cell(name: str) -> dict[str, object]:
    def lifetime(steps: Steps) -> float:
        return round(float(discharge(name, steps).t[-1]) / 3600, 5)

    c = pybamm.ParameterValues(name)["Nominal cell capacity [A.h]"]
    rates = [0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3]
    lasts = {rate: lifetime([(rate * c, 30)]) for rate in rates}
    fast, mid = lasts[3], lasts[1]
    loads = {
        "constant low": [(0.35, 30)],
        "constant high": [(2.25, 30)],
        "interrupted high": [(3, 0.75 * fast), (0, 0.25 * fast), (3, 5 * fast)],
        "interrupted mid": [(1, 0.75 * mid), (0, 0.25 * mid), (1, 5 * mid)],
        "slow pulses": [(3, fast / 4), (0, fast / 4)],
        "fast pulses": [(3, fast / 30), (0, fast / 30)],
        "bursts on a base": [(0.25, fast / 2), (3, fast / 10)],
        "falling stairs": [(3, fast / 3), (1.5, fast / 2), (1, fast / 2), (0.5, 30)],
        "rising stairs": [(0.5, 0.3 * lasts[0.5]), (1, 0.3 * mid), (2.5, 30)],
        "sawtooth": [(rate, fast / 8) for rate in (0.25, 0.75, 1.5, 2.5, 3)],
        "ramp": [(0.25 + 0.07 * k, mid / 25) for k in range(60)],
    }
    cases = []
    for title, load in loads.items():
        steps = [(round(rate * c, 6), round(hours, 6)) for rate, hours in load]
        written = [{"current": current, "duration": hours} for current, hours in steps]
        cases.append({"name": title, "load": {"steps": written, "repeat": "forever"}, "observed": lifetime(steps)})
    return {
        "source": f"Simulated with PyBaMM {pybamm.__version__}: Doyle-Fuller-Newman model, parameter set {name}.",
        "units": {"current": "A", "time": "h"},
        "tests": [{"current": round(rate * c, 6), "lifetime": hours} for rate, hours in lasts.items()],
        "cases": cases,
    }


def curves() -> str:
    """A 12 V, 17 Ah lead-acid battery, with a time and a voltage column for each current."""
    currents, columns = [1.7, 3.4, 6, 10, 17], []
    for current in currents:
        solution = discharge("Sulzer2019", [(current, 30)], period=10)
        minutes, volts = solution.t / 60, solution["Battery voltage [V]"].entries
        times = minutes[-1] * np.sin(np.linspace(0, np.pi / 2, 40))
        columns.append([f"{t:.2f},{np.interp(t, minutes, volts):.3f}" for t in times])
    return "\n".join(
        [f"# Simulated with PyBaMM {pybamm.__version__}: full lead-acid model, parameter set Sulzer2019"]
        + [",".join(f"Time (min),{current} A" for current in currents)]
        + [",".join(row) for row in zip(*columns)]
    )


if __name__ == "__main__":
    print(curves() if sys.argv[1] == "curves" else json.dumps(cell(sys.argv[2])))
