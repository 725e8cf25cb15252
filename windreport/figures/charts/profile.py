"""Mean speed against height."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure

from windreport.figures import theme
from windreport.figures.drawing import as_svg
from windreport.figures.style import new_figure
from windreport.language import _


@as_svg
def shear_profile(
    laws_ms: Mapping[str, Mapping[float, float]],
    known_label: str,
    known: Sequence[tuple[float, float]],
    hubs_ms: Mapping[float, float],
    offshore: bool = False,
) -> Figure:
    """Mean speed by height for each shear law, the one in use first. `known` is (m, m/s)."""
    figure = new_figure(66)
    ax = figure.add_subplot()
    for (label, means_ms), line in zip(laws_ms.items(), theme.LINES, strict=False):
        ax.plot(list(means_ms.values()), list(means_ms), label=label, **line)
    hub_style = {"markersize": 7, "markerfacecolor": "white", "markeredgecolor": theme.ACCENT}
    ax.plot(list(hubs_ms.values()), list(hubs_ms), "D", label=_("Hub heights"), **hub_style)  # type: ignore[arg-type]
    known_m, known_ms = zip(*known, strict=True)
    ax.plot(known_ms, known_m, "o", color=theme.INK, markersize=4, label=known_label)
    height_label = _("Height above the sea (m)") if offshore else _("Height above ground (m)")
    ax.set(xlabel=_("Mean speed (m/s)"), ylabel=height_label)
    ax.set_ylim(0, max(max(means_ms) for means_ms in laws_ms.values()))
    ax.margins(x=0.1)
    ax.grid(True, axis="both")
    figure.legend(loc="outside right center")
    return figure
