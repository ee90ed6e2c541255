"""Line plots of times, as SVG files beside docs/performance.md."""

from dataclasses import dataclass, field
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, NullFormatter


@dataclass
class Panel:
    title: str
    x_label: str
    x_ticks: list[int]
    x_scale: str = "linear"
    # By the name of the method, the seconds at each x.
    lines: dict[str, dict[int, float]] = field(default_factory=dict)

    def add(self, method: str, x: int, seconds: float) -> None:
        self.lines.setdefault(method, {})[x] = seconds


@dataclass
class Plot:
    name: str
    caption: str
    panels: list[Panel]

    def markdown(self) -> str:
        return f"{self.caption}\n\n![{'; '.join(p.title for p in self.panels)}]({self.name}.svg)"

    def save(self, folder: Path) -> None:
        figure = Figure(figsize=(max(4.8 * len(self.panels), 6), 4), layout="constrained")
        for number, panel in enumerate(self.panels, 1):
            axes = figure.add_subplot(1, len(self.panels), number)
            for (method, points), marker in zip(panel.lines.items(), "os^vd"):
                axes.plot(*zip(*sorted(points.items())), marker=marker, markersize=4, label=method)
            axes.set(title=panel.title, xlabel=panel.x_label, xscale=panel.x_scale, yscale="log")
            axes.set_xticks(panel.x_ticks, [f"{x:,}" for x in panel.x_ticks])
            axes.yaxis.set(major_formatter=EngFormatter(unit="s"), minor_formatter=NullFormatter())
            axes.grid(alpha=0.3)
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncol=3, frameon=False,
                        fontsize="small")
        # The same times give the same file.
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "editdist"}):
            figure.savefig(folder / f"{self.name}.svg", metadata={"Date": None, "Creator": None})
