"""Names what a farm is built of."""

from windreport.language import _
from windreport.language import wording as say
from windreport.model.energy import EnergyCase, ProjectResults
from windreport.model.farm import Fleet


def fleet_name(fleet: Fleet) -> str:
    """As in "3 × V112/3450 and 2 × V90/2000"."""
    return say.listing((f"{say.whole(count)} × {turbine.name}" for turbine, count in fleet), most=4)


def project_name(energy_case: EnergyCase, results: ProjectResults) -> str:
    """For a table's row or a caption, where it needs no article."""
    return _("Wind farm") if energy_case is results.farm else energy_case.turbine.name
