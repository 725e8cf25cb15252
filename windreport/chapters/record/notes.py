"""What the Data chapter adds to the limits, the methods and the glossary."""

from windreport.chapters.common.blocks import Block, Heading, Paragraph, Terms
from windreport.chapters.common.notes import Notes, formula
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.record.quality import Check, Quality


def notes(assessment: Assessment) -> Notes:
    evidence, origin = assessment.evidence, assessment.air.origin
    gaps, methods, terms = [], [], []
    if evidence:
        methods += _quality_control(evidence, assessment.site.quality)
        terms.append((_("Coverage"), _("The share of a period for which a sensor has valid data.")))
        if not evidence.modelled:
            gaps.append((_("Sensor faults"), _undetected(evidence)))
        if evidence.pairs or evidence.shadowed_pct:
            shadow = _("The slower wind behind a mast, in which an anemometer reads too low.")
            terms.append((_("Mast shadow"), shadow))
    if origin != "measured":
        text = _(
            "The air density is wholly or partly assumed. Measuring it requires temperature and "
            "pressure sensors."
        )
        gaps.append((_("Air density"), text))
    if origin != "given":
        methods += _air_density()
    return Notes(gaps=gaps, methods=methods, terms=terms)


def _undetected(evidence: MeasurementSummary) -> str:
    sentences = [
        _(
            "A wrong calibration, a slow drift, a misaligned vane or a sheltered position can "
            "pass every automatic check."
        ),
        _("So can icing that slows all the anemometers equally.")
        if "icing" in evidence.checks
        else _("The record was not tested for icing."),
    ]
    if not evidence.pairs:
        sentences.append(_("No anemometer has a redundant one at the same height for comparison."))
    sentences.append(
        _(
            "Detecting such faults requires the calibration certificates, the maintenance log and "
            "a review of the data."
        )
    )
    return " ".join(sentences)


def _quality_control(evidence: MeasurementSummary, limits: Quality) -> list[Block]:
    def hours(number: float) -> str:
        return say.step(round(3600 * number))

    rules: dict[Check, tuple[str, str]] = {
        "spike": (
            _("Spike"),
            _(
                "Up to three records that lie {speed}, {temperature} °C or {pressure} hPa beyond "
                "those on both sides. A squall that another anemometer sees is kept.",
                speed=say.speed(limits.spike_ms),
                temperature=say.plain(limits.spike_c),
                pressure=say.plain(limits.spike_hpa),
            ),
        ),
        "stuck": (
            _("Stuck"),
            _(
                "A constant speed, or a constant direction in wind, for {short}. Calms, coarsely "
                "rounded readings, temperature and pressure may stay constant for {long}.",
                short=hours(limits.stuck_hours),
                long=hours(limits.coarse_stuck_hours),
            ),
        ),
        "dead": (
            _("Failed sensor"),
            _(
                "An anemometer at a standstill for {time}, while others show over {speed}.",
                time=hours(limits.dead_hours),
                speed=say.speed(limits.dead_wind_ms),
            ),
        ),
        "icing": (
            _("Icing"),
            _(
                "In damp air at {temperature} °C or less, a cup that stops or lags far behind the "
                "others, or a vane that stands still in wind, for {time} or more.",
                temperature=say.plain(limits.icing_c),
                time=hours(limits.icing_hours),
            ),
        ),
        "disagreement": (
            _("Inconsistency"),
            _(
                "Paired anemometers that differ by over {share} % outside the mast’s shadow, or "
                "vanes by over {angle}, for {time}. One is removed only if a third sensor or its "
                "own behaviour shows it to be at fault.",
                share=say.plain(limits.pair_pct),
                angle=say.degrees(limits.pair_deg),
                time=hours(limits.pair_hours),
            ),
        ),
    }
    out_of_range = _(
        "A speed below zero or above {speed}, or another physically impossible reading.",
        speed=say.speed(limits.max_speed_ms),
    )
    always = [(_("Out of range"), out_of_range)]
    if any(removal.rule == "availability" for removal in evidence.removals):
        text = _(
            "A lidar record with under {share} % of valid samples.",
            share=say.plain(limits.min_availability_pct),
        )
        always.append((_("Too few lidar samples"), text))
    if any(removal.rule == "quality" for removal in evidence.removals):
        text = _(
            "A record that the instrument itself scores under {share} %.",
            share=say.plain(limits.min_quality_pct),
        )
        always.append((_("Low quality score"), text))
    weighting = [_("Each record is weighted by its logging interval, and gaps have no weight.")]
    if evidence.seasonally_weighted:
        weighting.append(
            _("Each calendar month is then weighted by its length in an average year.")
        )
    return [
        Heading(_("Quality control")),
        Terms([*always, *(rules[check] for check in evidence.checks)]),
        Paragraph(" ".join(weighting)),
    ]


def _air_density() -> list[Block]:
    return [
        Heading(_("Air density")),
        Paragraph(
            _(
                "Air density ρ follows the method of IEC 61400-12-1, from the temperature T in K, "
                "the pressure B in Pa and the relative humidity φ, which is taken as zero where "
                "it is not measured. T is assumed to fall by 6.5 K per kilometre, and B "
                "accordingly. Quantities that are not measured are taken from the standard "
                "atmosphere."
            )
        ),
        formula(
            "density",
            "ρ = (B/287.05 − φ 0.0000205 exp(0.0631846 T) (1/287.05 − 1/461.5))/T",
            r"\rho = \dfrac{1}{T}\left[\dfrac{B}{287.05} - 0.0000205\,\varphi\,e^{0.0631846\,T}"
            r"\left(\dfrac{1}{287.05} - \dfrac{1}{461.5}\right)\right]",
        ),
    ]
