"""The comparison with the peers, as Markdown tables and a log-log plot."""

import io
import os
import platform
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from peer_runs import Outcome

OURS = "polymat"
NAMES = {
    OURS: "polymat",
    "sympy": "SymPy",
    "pari": "PARI",
    "sage": "Sage",
    "singular": "Singular",
    "fricas": "FriCAS",
}
COLOURS = dict(zip(NAMES, ["#000000", "#009e73", "#d55e00", "#0072b2", "#cc79a7", "#e69f00"]))
FORMS = {"hermite": "Hermite form", "factors": "Invariant factors"}
KEY = """\
A peer's cell is its time divided by polymat's, on its fastest route; a loss for polymat is bold.
`> r`: the peer was stopped at the cap. `(> r)`: it was stopped on a smaller matrix of the family.
A dash: it has no such function."""


class Case(NamedTuple):
    form: str
    family: str
    size: int
    outcomes: dict[str, dict[str, Outcome]]  # by system and route

    def best(self, system: str) -> Outcome | None:
        """Return the least time or bound. A route without the right answer comes last."""
        routes = self.outcomes.get(system, {}).values()
        return min(
            routes,
            key=lambda o: (o.status in ("failed", "differs"), o.seconds, o.status == "skipped"),
            default=None,
        )

    def troubles(self, *statuses: str) -> list[str]:
        return [
            f"{NAMES[system]} `{route}`, {self.family} {self.size}: {outcome.detail}"
            for system, routes in self.outcomes.items()
            for route, outcome in routes.items()
            if outcome.status in statuses
        ]


def write_report(cases: list[Case], versions: dict[str, str], cap: float, folder: Path) -> str:
    """Write peers.md and peers.png, and return the text."""
    systems = ", ".join(f"{NAMES[system]} {number}" for system, number in versions.items())
    parts = [f"{systems}. One thread each, on {platform.machine()}; the cap is {cap:g} s.", KEY]
    for form, title in FORMS.items():
        if chosen := [case for case in cases if case.form == form]:
            parts += [f"## {title}", table(chosen, [s for s in versions if s != OURS])]
    agreed = sum(len(case.troubles("done")) - 1 for case in cases)
    parts.append(f"{agreed} answers of peers equal polymat's.")
    if troubles := [line for case in cases for line in case.troubles("failed", "differs")]:
        parts += ["These runs failed or differ:", "\n".join(f"- {line}" for line in troubles)]
    text = "\n\n".join(parts) + "\n"
    for name, data in (("peers.md", text.encode()), ("peers.png", plot(cases, list(versions)))):
        (folder / f"{name}.part").write_bytes(data)
        os.replace(folder / f"{name}.part", folder / name)
    return text


def table(cases: list[Case], peers: list[str]) -> str:
    rows = [["family", "n", "polymat, ms", *map(NAMES.get, peers)], ["---"] * (3 + len(peers))]
    for case in cases:
        ours = case.best(OURS).seconds
        cells = [cell(case.best(peer), ours) for peer in peers]
        rows.append([case.family, str(case.size), rounded(1000 * ours), *cells])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def cell(outcome: Outcome | None, ours: float) -> str:
    if outcome is None:
        return "-"
    ratio = outcome.seconds / ours
    shapes = {"done": "{}" if ratio >= 1 else "**{}**", "capped": "> {}", "skipped": "(> {})"}
    return shapes.get(outcome.status, outcome.status).format(rounded(ratio))


def rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.10g}"


def plot(cases: list[Case], systems: list[str]) -> bytes:
    forms = list(dict.fromkeys(case.form for case in cases))
    families = list(dict.fromkeys(case.family for case in cases))
    figure = Figure(
        figsize=(max(3 * len(families), 8), 3.2 * len(forms) + 0.6), layout="constrained"
    )
    panels = figure.subplots(len(forms), len(families), sharey=True, squeeze=False)
    for form, row in zip(forms, panels):
        row[0].set_ylabel(f"{FORMS[form]}, seconds")
        for family, axes in zip(families, row):
            draw(axes, [c for c in cases if (c.form, c.family) == (form, family)], systems)
            axes.set(title=family, xlabel="n")
    keys = [Line2D([], [], color=COLOURS[s], marker="o", label=NAMES[s]) for s in systems]
    keys.append(Line2D([], [], color="grey", marker="^", ls=":", mfc="none", label="stopped"))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    figure.savefig(image := io.BytesIO(), format="png", dpi=110)
    return image.getvalue()


def draw(axes, cases: list[Case], systems: list[str]) -> None:
    axes.set(xscale="log", yscale="log")
    for system in systems:
        bests = [(case.size, best) for case in cases if (best := case.best(system))]
        done = [(size, best.seconds) for size, best in bests if best.status == "done"]
        capped = [(size, best.seconds) for size, best in bests if best.status == "capped"]
        if done:
            axes.plot(*zip(*done), "o-", color=COLOURS[system], markersize=3.5)
        if capped:
            axes.plot(*zip(*sorted(done[-1:] + capped)), ":", color=COLOURS[system])
            axes.plot(*zip(*capped), "^", color=COLOURS[system], mfc="none")
    sizes = [case.size for case in cases]
    axes.set_xticks(sizes, map(str, sizes))
    axes.set_xticks([], minor=True)
    axes.grid(alpha=0.25)
