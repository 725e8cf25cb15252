"""What the figures for noise and flicker assume, and their methods."""

from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Column,
    Data,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.common.notes import Notes, formula
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.farm.flicker import LOWEST_SUN_DEG, RECEPTOR_HEIGHT_M
from windreport.methods.farm.noise import AIR_ABSORPTION_DB_KM, OCTAVES_HZ, total_db
from windreport.model.assessment import Assessment
from windreport.model.farm import Farm
from windreport.model.neighbours import FLICKER_YEAR, NoiseSettings, Planning


def noise(settings: NoiseSettings) -> list[Block]:
    ground_factor = (
        _("The ground factor is {factor}, where 0 is hard and 1 is porous.")
        if "ground_factor" in settings.model_fields_set
        else _("The ground factor is assumed to be {factor}, where 0 is hard and 1 is porous.")
    )
    sentences = [
        _(
            "Noise follows the general method of ISO 9613-2. Every turbine gives its sound power "
            "of {power} dB(A) at once, and each receptor is downwind of them all."
        ),
        _("Only that overall figure is given, so its spectrum in {table} is an assumed one.")
        if settings.spectrum_assumed
        else _("{table} gives its spectrum."),
        ground_factor,
        _("The levels include an allowance of {allowance} dB for uncertainty.")
        if settings.allowance_db
        else _("The levels include no allowance for uncertainty."),
        _("Background noise, tones and other farms are not counted."),
    ]
    spectrum = _("Sound power, assumed") if settings.spectrum_assumed else _("Sound power")
    bands = [Column(say.whole(hz), "", say.tenths) for hz in OCTAVES_HZ]
    rows: list[tuple[Cell, ...]] = [
        (f"{spectrum} (dB(A))", *settings.octaves_dba),
        (_("Air absorption (dB/km)"), *AIR_ABSORPTION_DB_KM),
    ]
    return [
        Paragraph(
            " ".join(sentences),
            power=say.tenths(total_db(settings.octaves_dba)),
            table=Ref("sound-power"),
            factor=say.plain(settings.ground_factor),
            allowance=say.plain(settings.allowance_db),
        ),
        Table(
            "sound-power",
            _("Each turbine’s sound power, and its absorption by air at 10 °C and 70 % humidity."),
            Data([Column(_("Octave band"), "Hz"), *bands], rows),
        ),
    ]


def flicker(planning: Planning) -> Paragraph:
    cut_off_m = planning.flicker_max_distance_m
    return Paragraph(
        _(
            "This is the astronomical worst case: the sun always shines, every rotor always turns "
            "and faces it, and each receptor is a point {height} above the ground that sees the "
            "whole sky. Real flicker is much less. A sun under {lowest} is not counted.",
            height=say.height(RECEPTOR_HEIGHT_M),
            lowest=say.degrees(LOWEST_SUN_DEG),
        ),
        " ",
        _("Nor is a turbine more than {distance} away.", distance=say.height(cut_off_m))
        if cut_off_m
        else _("No maximum distance is assumed, although a distant shadow is faint."),
    )


def clock(planning: Planning) -> str:
    if planning.clock.assumed:
        text = _(
            "The clock is {zone} all year, which is assumed from the longitude and may not be "
            "the legal time."
        )
    elif planning.clock.zone.utcoffset(None) is None:
        text = _("The clock is that of {zone}, with any summer time on its dates of {year}.")
    else:
        text = _("The clock is {zone} all year.")
    return text.format(zone=planning.clock.name, year=FLICKER_YEAR)


def ground(farm: Farm, planning: Planning) -> Paragraph:
    places = [*farm.layout, *(receptor.place for receptor in planning.receptors)]
    if all(place.elevation_m is None for place in places):
        elevations = _("No elevations are given, so the ground is assumed to be level.")
    else:
        elevations = _(
            "The given elevations set how high each hub stands over each receptor. Elsewhere, as "
            "on the maps, the ground is interpolated between them."
        )
    return Paragraph(
        _("No terrain, building or tree screens any noise or shadow."),
        f" {elevations} ",
        _("A setback is the horizontal distance to the centre of the nearest tower."),
    )


def notes(assessment: Assessment) -> Notes:
    planning = assessment.site.planning
    if planning is None:
        text = _(
            "Noise, shadow flicker and setbacks were not assessed. They need a layout and the "
            "positions of nearby dwellings."
        )
        return Notes(gaps=[(_("Neighbours"), text)])
    methods: list[Block] = [Heading(_("Neighbours"))]
    sources = [_("pvlib python. (The position of the sun, by NREL’s solar position algorithm.)")]
    terms = [
        (_("Receptor"), _("A dwelling, or another place at which noise and flicker are judged.")),
        (_("Setback"), _("The least distance allowed between a turbine and a receptor.")),
        (_("Shadow flicker"), _("The flickering light where turning blades pass before the sun.")),
    ]
    gaps = []
    if planning.noise:
        methods += _noise_method()
        terms += [
            ("dB(A)", _("A sound level in decibels, weighted for how the ear hears each pitch.")),
            (_("Sound power"), _("All the sound that a turbine gives off, whatever the distance.")),
        ]
        if planning.noise.spectrum_assumed:
            sources.append(
                _(
                    "EMD International, windPRO manual, Generisches Oktavband. (The reference "
                    "spectrum of the German LAI.)"
                )
            )
    else:
        gaps.append((_("Noise"), _("Noise was not assessed. It needs the turbine’s sound power.")))
    text = _(
        "For flicker, each minute of a year is tested. A receptor is shaded while the angle θ "
        "between the sun and a hub is under the angle that the rotor’s radius R takes up at its "
        "distance d. A minute counts once, however many turbines shade it."
    )
    methods += [Paragraph(text), formula("flicker", "θ < atan(R/d)", r"\theta < \arctan(R/d)")]
    return Notes(gaps=gaps, methods=methods, sources=sources, terms=terms)


def _noise_method() -> list[Block]:
    text = _(
        "In each octave band, a turbine’s sound power Lw gives a level L at a distance d from its "
        "hub, in metres. The air absorbs α per kilometre, and the ground near the source, near "
        "the receptor and between them takes As, Ar and Am. Bands and turbines add by energy."
    )
    return [
        Paragraph(text),
        formula(
            "noise",
            "L = Lw − (20 log d + 11) − αd/1000 − (As + Ar + Am); Σ L = 10 log Σ 10^(L/10)",
            r"L = L_w - (20\log d + 11) - \alpha d/1000 - (A_s + A_r + A_m) \qquad "
            r"L_\mathrm{total} = 10\log\,\Sigma\,10^{L/10}",
        ),
    ]
