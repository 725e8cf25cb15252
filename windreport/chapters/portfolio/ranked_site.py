"""A site's place in the portfolio, read from its results.json of this or an earlier release."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from windreport.chapters.common.blocks import CellMark
from windreport.chapters.summary import verdict_text
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.resource.power_density import CLASS_HEIGHT_M

Results = Mapping[str, Any]


@dataclass(frozen=True)
class RankedSite:
    folder: str
    results: Results
    has_pdf: bool

    @property
    def name(self) -> str:
        return str(self.results["site"]["name"])

    @property
    def level(self) -> str:
        return str(self.results["verdict"]["level"])

    @property
    def provisional(self) -> bool:
        return bool(self.results["verdict"]["subject_to_measurement"])

    @property
    def wind(self) -> Results:
        """At the height of the power class."""
        levels: list[Results] = self.results["heights"]
        return next(level for level in levels if level["height_m"] == CLASS_HEIGHT_M)

    @property
    def grade(self) -> str:
        return str(self.results["verdict"]["evidence_grade"])

    @property
    def failed_criteria(self) -> list[str]:
        criteria = self.results["verdict"]["criteria"]
        return [criterion["name"] for criterion in criteria if criterion.get("met") is False]

    @cached_property
    def project(self) -> Results | None:
        """The farm, or else the best turbine. None where the site rules out every candidate."""
        results, farm = self.results, self.results.get("farm")
        if "turbine_class" in self.failed_criteria and not farm:
            return None
        project = results.get("project") or {"turbine": results["verdict"]["best_turbine"]}
        # Earlier releases give the project's capacity factor only with its farm or its turbine.
        turbine = next(
            candidate
            for candidate in results["turbines"]
            if candidate["name"] == project["turbine"]
        )
        return {"count": 1, **(farm or turbine), **project}

    @property
    def ranking_pct(self) -> float | None:
        return cautious_pct(self.project) if self.project else None

    @property
    def threshold_pct(self) -> float:
        criteria = self.results["verdict"]["criteria"]
        return float(
            next(c for c in criteria if c["name"] == "net_capacity_factor_pct")["threshold"]
        )

    @property
    def order(self) -> tuple[int, float, str]:
        level = list(verdict_text.LEVEL_TITLES).index(self.level)
        return level, -(self.ranking_pct or 0), self.folder

    def finance(self, key: str) -> Any:
        return ((self.project or {}).get("finance") or {}).get(key)

    def meets(self, turbine: Results) -> bool:
        return cautious_pct(turbine) >= self.threshold_pct and not is_ruled_out(turbine)

    def factor(self, turbine: Results) -> str:
        """A net capacity factor, with that of the 1/7 law in brackets where it is less."""
        net = say.beside(turbine["net_capacity_factor_pct"], self.threshold_pct)
        cautious = say.beside(cautious_pct(turbine), self.threshold_pct)
        return net if net == cautious else f"{net} ({cautious})"

    def link(self, *details: str) -> CellMark:
        """The site's name as a cell. It says so if the data is synthetic."""
        synthetic = _("Synthetic data") if self.results["site"]["synthetic"] else ""
        return CellMark(detail=" · ".join(filter(None, (synthetic, *details))), folder=self.folder)


def is_ruled_out(turbine: Results) -> bool:
    return bool(turbine.get("suitability") == "unsuited")


def cautious_pct(turbine: Results) -> float:
    """The net capacity factor by which a turbine or a project is judged."""
    values = turbine["net_capacity_factor_pct"], turbine.get("one_seventh_net_capacity_factor_pct")
    return float(min(value for value in values if value is not None))
