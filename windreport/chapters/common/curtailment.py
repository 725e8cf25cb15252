"""What curtailment achieves and costs, in the words that the verdict and the chapters share."""

from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment


def curtailment_cost(assessment: Assessment) -> list[str]:
    """One sentence, or none where no energy is lost to curtailment and no limit needs it."""
    farm, neighbours = assessment.farm, assessment.neighbours
    if farm is None or neighbours is None:
        return []
    kept = (1 - (farm.noise_loss_pct or 0) / 100) * (1 - (farm.flicker_loss_pct or 0) / 100)
    needed = any(criterion.curtailed for criterion in neighbours.criteria)
    if needed and all(criterion.met for criterion in neighbours.criteria):
        text = _(
            "The planning limits are met with curtailment, which costs {loss} of the yield "
            "({energy} a year)."
        )
    elif kept < 1:
        text = _(
            "Curtailment for noise and shadow flicker costs {loss} of the yield ({energy} a year)."
        )
    else:
        return []
    lost_mwh = farm.net_mwh * (1 / kept - 1) if kept else 0
    return [text.format(loss=say.percent(100 * (1 - kept)), energy=say.energy(lost_mwh))]
