"""The studies' plots share these marks. Whatever is hollow or hatched was not proven optimal."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from solver.studies.report import Row, cell, label

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#8a8f98"
STYLE = {
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e6ea",
    "legend.frameon": False,
    "text.parse_math": False,
}
_SHARES = ("service_rate", "violation_probability", "soft_share")
_COUNTS = ("vehicles", "seats", "seats_smallest_fleet", "labels")


def bars(axes: Axes, rows: Sequence[Row], column: str, colours: Sequence[str]) -> None:
    """One labelled bar a row, named by its strategy."""
    drawn = axes.barh([row["strategy"] for row in rows], [row[column] for row in rows], 0.65, color=colours)
    for bar, row in zip(drawn, rows, strict=True):
        if not row["proven"]:
            bar.set(hatch="///", edgecolor="white")
    axes.bar_label(drawn, [cell(row, column) for row in rows], padding=3)
    axes.set(title=label(column), xticks=[], ylim=(len(rows) - 0.5, -0.5))
    axes.set_xlim(0, 1.3 * max(row[column] for row in rows) or 1)
    axes.spines["bottom"].set_visible(False)
    axes.tick_params(left=False)


def line(
    axes: Axes, rows: Sequence[Row], x: str, y: str, *, colour: str = BLUE, marker: str = "o", size: float = 6
) -> None:
    """With a band from the least to the most, where the rows are means."""
    xs, ys = [row[x] for row in rows], [math.nan if row[y] is None else row[y] for row in rows]
    axes.plot(xs, ys, color=colour, marker=marker, markevery=[], label=label(y))
    points(axes, rows, x, y, colour=colour, marker=marker, size=size)
    if f"{y}_least" in rows[0]:
        least, most = ([row[f"{y}_{end}"] for row in rows] for end in ("least", "most"))
        axes.fill_between(xs, least, most, color=colour, alpha=0.15, linewidth=0)
    axes.set_title(label(y))


def points(
    axes: Axes, rows: Sequence[Row], x: str, y: str, *, colour: str = BLUE, marker: str = "o", size: float = 6
) -> None:
    for row in rows:
        if row[y] is not None:
            fill = colour if row["proven"] else "white"
            axes.plot(row[x], row[y], marker, color=colour, markerfacecolor=fill, markersize=size)
    axes.set_xlabel(label(x))
    axes.grid(True, axis="y")
    for axis, column in ((axes.xaxis, x), (axes.yaxis, y)):
        if column in _SHARES:
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(lambda share, _: f"{round(100 * share, 6):g}%")
        elif column in _COUNTS:
            axis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))


def from_zero(axes: Axes) -> None:
    axes.set_ylim(0, max(1, 1.1 * axes.dataLim.y1))


def up_to_everyone(axes: Axes) -> None:
    """For a service rate, whose axis must not run past 100%."""
    lowest = min(axes.dataLim.y0, 0.99)
    margin = 0.08 * (1 - lowest)
    axes.set_ylim(lowest - margin, 1 + margin)
    axes.set_yticks([tick for tick in axes.get_yticks() if lowest - margin <= tick <= 1 + 1e-9])
