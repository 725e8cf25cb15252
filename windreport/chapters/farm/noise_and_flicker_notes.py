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
from windreport.methods.farm.noise import AIR_ABSORPTION_DB_KM, OCTAVES_HZ
from windreport.methods.terrain.noise_terrain import SCREENING_DB, valley_db
from windreport.model.assessment import Assessment
from windreport.model.farm import STOPPED, Farm
from windreport.model.neighbours import (
    FLICKER_YEAR,
    Neighbours,
    NoiseSettings,
    Planning,
    loudest_octaves_dba,
)
from windreport.model.terrain.maps import TerrainMaps
from windreport.model.turbine import SoundPower


def _sound_powers(
    farm: Farm, settings: NoiseSettings, neighbours: Neighbours
) -> dict[str, SoundPower]:
    """Of each type and mode that runs, by its name."""
    night_modes = [*neighbours.night_modes, *(placed.night_mode for placed in farm.existing)]
    powers = {}
    for placed, night_mode in zip(farm.turbines, night_modes, strict=True):
        for mode in [placed.turbine.mode, *[night_mode] * (night_mode not in (None, STOPPED))]:
            name = f"{placed.turbine.name}, {mode}" if mode else placed.turbine.name
            powers[name] = settings.sound_power_of(placed.turbine, mode)
    return powers


def noise(farm: Farm, settings: NoiseSettings, neighbours: Neighbours) -> list[Block]:
    powers = _sound_powers(farm, settings, neighbours)
    first, *others = powers.values()
    if others:
        sentences = [
            _(
                "Noise is predicted by the general method of ISO 9613-2. All turbines are assumed "
                "to emit the sound power in {table} at the same time, with each receptor downwind "
                "of them all."
            )
        ]
    else:
        sentences = [
            _(
                "Noise is predicted by the general method of ISO 9613-2. All turbines are assumed "
                "to emit a sound power of {power} dB(A) at the same time, with each receptor "
                "downwind of them all."
            ),
            _("Only the overall level is given, so the spectrum in {table} is assumed.")
            if first.spectrum_assumed
            else _("{table} gives its spectrum."),
        ]
    if any(power.speed_ms for power in powers.values()):
        sentences.append(_("The limits are assessed with each turbine at its maximum sound power."))
    sentences += [
        _("A ground factor of {factor} is used, where 0 is hard and 1 is porous.")
        if "ground_factor" in settings.model_fields_set
        else _("The ground factor is assumed to be {factor}, where 0 is hard and 1 is porous."),
        _("The levels include an allowance of {allowance} dB for uncertainty.")
        if settings.allowance_db
        else _("The levels include no allowance for uncertainty."),
        _("The existing turbines are included, but background noise and tonality are not.")
        if farm.existing
        else _("Background noise, tonality and other wind farms are not included."),
    ]
    return [
        Paragraph(
            " ".join(sentences),
            power=say.tenths(first.loudest_dba),
            table=Ref("sound-power"),
            factor=say.plain(settings.ground_factor),
            allowance=say.plain(settings.allowance_db),
        ),
        _sound_power_table(powers),
    ]


def _sound_power_table(powers: dict[str, SoundPower]) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (
            f"{name}{'*' * power.spectrum_assumed} (dB(A))",
            *loudest_octaves_dba(power),
            power.loudest_dba,
        )
        for name, power in powers.items()
    ]
    rows.append((_("Air absorption (dB/km)"), *AIR_ABSORPTION_DB_KM, None))
    bands = [Column(say.whole(hz), "Hz", say.tenths) for hz in OCTAVES_HZ]
    assumed = any(power.spectrum_assumed for power in powers.values())
    return Table(
        "sound-power",
        _(
            "Sound power of each turbine by octave band, and atmospheric absorption at 10 °C and "
            "70 % humidity."
        ),
        Data([Column(_("Source")), *bands, Column(_("Total"), "", say.tenths)], rows),
        _("* Only the total is given, so the spectrum is assumed.") if assumed else "",
    )


def flicker(planning: Planning, terrain: TerrainMaps | None) -> Paragraph:
    cut_off_m = planning.flicker_max_distance_m
    text = (
        _(
            "The calculation is for the astronomical worst case. It assumes that the sun always "
            "shines, that every rotor always turns and faces it, and that each receptor is a "
            "point {height} above the ground, screened only by the terrain. Actual flicker is "
            "expected to be much less. The sun is disregarded below {lowest}."
        )
        if terrain
        else _(
            "The calculation is for the astronomical worst case. It assumes that the sun always "
            "shines, that every rotor always turns and faces it, and that each receptor is a "
            "point {height} above the ground with an unobstructed view of the sky. Actual flicker "
            "is expected to be much less. The sun is disregarded below {lowest}."
        )
    )
    return Paragraph(
        text.format(height=say.height(RECEPTOR_HEIGHT_M), lowest=say.degrees(LOWEST_SUN_DEG)),
        " ",
        _(
            "Turbines more than {distance} away are also disregarded.",
            distance=say.height(cut_off_m),
        )
        if cut_off_m
        else _("No maximum distance is applied, although a distant shadow is faint."),
    )


def clock(planning: Planning) -> str:
    if planning.clock.assumed:
        text = _(
            "Times are in {zone} all year, which is inferred from the longitude and may differ "
            "from legal time."
        )
    elif planning.clock.zone.utcoffset(None) is None:
        text = _("Times are those of {zone}, with any summer time on its dates of {year}.")
    else:
        text = _("Times are in {zone} all year.")
    return text.format(zone=planning.clock.name, year=FLICKER_YEAR)


def ground(farm: Farm, planning: Planning, terrain: TerrainMaps | None) -> Paragraph:
    setback = _("A setback is measured horizontally, to the centre of the nearest tower.")
    if terrain:
        return Paragraph(" ".join([*_terrain_effects(planning.noise), setback]))
    places = [placed.place for placed in farm.turbines]
    places += [receptor.place for receptor in planning.receptors]
    if all(place.elevation_m is None for place in places):
        elevations = _("No elevations are given, so the ground is assumed to be level.")
    else:
        elevations = _(
            "The given elevations set the height of each hub above each receptor. Elsewhere, as "
            "on the maps, the ground is interpolated between them."
        )
    return Paragraph(
        _("Screening of noise and shadows by terrain, buildings or trees is not modelled."),
        f" {elevations} ",
        setback,
    )


def _terrain_effects(settings: NoiseSettings | None) -> list[str]:
    sentences = [
        _(
            "The elevation map gives the ground between turbines and receptors. No flicker is "
            "counted while the terrain hides the sun."
        )
    ]
    if settings:
        text = _(
            "As the Institute of Acoustics’ good practice guide advises, a turbine’s noise is "
            "raised by {valley} dB where it crosses a valley, and lowered by {screening} dB where "
            "the terrain hides its blade tip."
        )
        valley = say.plain(valley_db(settings.ground_factor))
        sentences.append(text.format(valley=valley, screening=say.plain(-SCREENING_DB)))
    return [*sentences, _("Screening of noise and shadows by buildings or trees is not modelled.")]


def notes(assessment: Assessment) -> Notes:
    site = assessment.site
    return assessed_notes(site.farm, site.planning, assessment.neighbours, site.terrain)


def assessed_notes(
    farm: Farm | None,
    planning: Planning | None,
    neighbours: Neighbours | None,
    terrain: TerrainMaps | None,
) -> Notes:
    if farm is None or planning is None or neighbours is None:
        text = _(
            "Noise, shadow flicker and setbacks were not assessed. This requires a layout and the "
            "positions of nearby dwellings."
        )
        return Notes(gaps=[(_("Noise and shadow flicker"), text)])
    methods: list[Block] = [Heading(_("Noise and shadow flicker"))]
    sources = [_("pvlib python. (The position of the sun, by NREL’s solar position algorithm.)")]
    terms = [
        (
            _("Receptor"),
            _("A dwelling, or another location at which noise and shadow flicker are assessed."),
        ),
        (_("Setback"), _("The minimum distance allowed between a turbine and a receptor.")),
        (
            _("Shadow flicker"),
            _(
                "The alternating light and shadow caused by rotating blades passing in front of "
                "the sun."
            ),
        ),
    ]
    gaps = []
    if planning.noise:
        methods += _noise_method()
        sources.append(
            "ISO 9613-2. Acoustics: Attenuation of sound during propagation outdoors, Part 2."
        )
        if terrain:
            text = _(
                "Sound crosses a valley where the line from hub to receiver is, on average, at "
                "least 0.75 times as high above the ground as the difference of their own heights."
            )
            methods.append(Paragraph(text))
            sources.append(
                "Institute of Acoustics (2013). A good practice guide to the application of "
                "ETSU-R-97 for the assessment and rating of wind turbine noise."
            )
        terms += [
            (
                "dB(A)",
                _(
                    "A sound level in decibels, weighted for the ear’s sensitivity to each "
                    "frequency."
                ),
            ),
            (_("Sound power"), _("The total sound emitted by a turbine, independent of distance.")),
        ]
        powers = _sound_powers(farm, planning.noise, neighbours).values()
        if any(power.spectrum_assumed for power in powers):
            sources.append(
                _(
                    "EMD International, windPRO manual, Generisches Oktavband. (The reference "
                    "spectrum of the German LAI.)"
                )
            )
    else:
        gaps.append(
            (
                _("Noise"),
                _("Noise was not assessed. This requires the turbine’s sound power level."),
            )
        )
    text = _(
        "For shadow flicker, each minute of a year is tested. A receptor is shaded while the "
        "angle θ between the sun and a hub is less than the angle subtended by the rotor’s radius "
        "R at its distance d. A minute counts once, however many turbines cast a shadow."
    )
    methods += [Paragraph(text), formula("flicker", "θ < atan(R/d)", r"\theta < \arctan(R/d)")]
    methods += _curtailment_methods(planning, neighbours)
    return Notes(gaps=gaps, methods=methods, sources=sources, terms=terms)


def _curtailment_methods(planning: Planning, neighbours: Neighbours) -> list[Block]:
    texts = []
    if planning.sunshine_pct:
        texts.append(
            _(
                "For the expected flicker, each shaded minute is weighted by its month’s share of "
                "sunshine, by the share of the time that the turbine runs, and by the mean of "
                "|cos φ| over the wind rose, where φ is the angle between the rotor’s axis and the "
                "line to the receptor."
            )
        )
    if planning.noise and planning.noise.curtail:
        texts.append(
            _(
                "Sound energies add, so the night modes are found by integer linear programming: "
                "one mode or a shutdown for each turbine, within every night limit, with the "
                "least energy loss."
            )
        )
    if planning.curtail_flicker:
        texts.append(
            _(
                "Shadow flicker shutdowns are selected for each receptor in turn, for its daily "
                "and then its annual limit, starting with the minutes that cost least energy."
            )
        )
    if neighbours.noise_loss_pct or neighbours.flicker_loss_pct:
        texts.append(
            _(
                "The curtailment loss follows each turbine’s output without wakes, by month and "
                "hour of the day. Where the wind data has no times of day, all hours are weighted "
                "equally."
            )
        )
    return [Paragraph(" ".join(texts))] if texts else []


def _noise_method() -> list[Block]:
    text = _(
        "In each octave band, a turbine’s sound power Lw gives a level L at a distance d from its "
        "hub, in metres. Atmospheric absorption is α per kilometre, and the ground attenuation is "
        "As near the source, Ar near the receptor and Am between them. Bands and turbines are "
        "summed energetically."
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
