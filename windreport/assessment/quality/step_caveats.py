"""Tells of each step, and gives the row of the corrections file that would undo it."""

import csv
import io

from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.caveat import Caveat
from windreport.model.record.steps import SensorStep, StepCause

_HEADER = "Sensor,Start,Stop,Scale,Offset,Shift_hours,Reason"
_REASON = "Step in the readings"
_SERIOUS_DEG = 20


def correction_rows(step: SensorStep, cause: StepCause) -> list[str]:
    changes = {
        "speed": (f"{1 / (1 + cause.size / 100):.3f}" if step.quantity == "speed" else 1, 0, 0),
        "direction": (1, round(-cause.size), 0),
        "clock": (1, 0, f"{-cause.size:g}"),
    }[step.quantity]
    period = [
        time.isoformat(" ", "seconds" if time.second else "minutes") if time else ""
        for time in (step.start, step.stop)
    ]
    text = io.StringIO()
    for column in ("All",) if step.quantity == "clock" else cause.columns:
        csv.writer(text).writerow([column, *period, *changes, _REASON])
    return text.getvalue().splitlines()


def step_caveat(step: SensorStep) -> Caveat:
    rows = " or ".join(
        " and ".join(f"`{row}`" for row in rows)
        for cause in step.causes
        if (rows := correction_rows(step, cause))
    )
    cure = (
        f"Check the service log. To undo it, add {rows} to the file that quality.corrections "
        f"names, under the header {_HEADER}."
    )
    if not step.start or not step.stop:
        cure += " If it is the rest of the record that is wrong, correct that instead."
    serious = step.quantity == "speed" or (
        step.quantity == "direction" and abs(step.causes[0].size) >= _SERIOUS_DEG
    )
    return Caveat("sensor-step", describe_step(step), cure, serious)


def describe_step(step: SensorStep) -> str:
    period = _period(step)
    if step.quantity == "clock":
        size_hours = step.causes[0].size
        fields = {"period": period, "hours": f"{say.plain(abs(size_hours))} h"}
        finding = (
            _("{period}, the clock is about {hours} ahead, judging by the reference.", **fields)
            if size_hours > 0
            else _(
                "{period}, the clock is about {hours} behind, judging by the reference.", **fields
            )
        )
    elif len(step.causes) == 1:
        finding = _(
            "{period}, {fault} against the other sensors.",
            period=period,
            fault=_fault(step, step.causes[0]),
        )
    else:
        *others, last = (_fault(step, cause) for cause in step.causes)
        finding = _(
            "{period}, either {faults}, or {fault}. No other sensor can establish which.",
            period=period,
            faults=", ".join(others),
            fault=last,
        )
    return f"{finding} {_('This has not been corrected.')}"


def _period(step: SensorStep) -> str:
    if step.start and step.stop:
        return _("From {first} to {last}", first=say.date(step.start), last=say.date(step.stop))
    if step.start:
        return _("From {date} on", date=say.date(step.start))
    assert step.stop
    return _("Until {date}", date=say.date(step.stop))


def _fault(step: SensorStep, cause: StepCause) -> str:
    sensors = say.listing(cause.columns) if cause.columns else _("the reference’s vane")
    if step.quantity == "direction":
        fields = {"sensor": sensors, "angle": f"{say.whole(abs(cause.size))}°"}
        if cause.size > 0:
            return _("{sensor} reads {angle} too far clockwise", **fields)
        return _("{sensor} reads {angle} too far anticlockwise", **fields)
    count, fields = len(cause.columns), {"sensors": sensors, "share": say.percent(abs(cause.size))}
    if cause.size > 0:
        return ngettext(
            "{sensors} reads {share} high", "{sensors} read {share} high", count, **fields
        )
    return ngettext("{sensors} reads {share} low", "{sensors} read {share} low", count, **fields)
