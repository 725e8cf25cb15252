"""The command that searches the turbine library."""

import click


@click.command()
@click.argument("words", metavar="[TEXT]", nargs=-1)
def turbines(words: tuple[str, ...]) -> None:
    """Search the turbine library by maker or model."""
    from windreport.inputs.turbines.library import search

    text = " ".join(words)
    found = search(text)
    if not found:
        click.echo(
            f"No turbine matches '{text}'. List them all with: windreport turbines", err=True
        )
        return
    row = "{:<21} {:<16} {:>10} {:>9}  {:<10} {:<9} {}".format
    click.echo(
        row("Model", "Maker", "Rated (kW)", "Rotor (m)", "Curve", "IEC class", "Hub heights (m)")
    )
    for t in found:
        hubs = ", ".join(f"{height_m:g}" for height_m in t.hub_heights_m) or "not listed"
        size = f"{t.rated_kw:g}", f"{t.rotor_diameter_m:g}"
        curve = "data sheet" if t.from_data_sheet else "table"
        curve = "unsound" if t.beyond_betz else "corrected" if t.corrected else curve
        classes = ", ".join(map(str, t.iec_classes)) or "unknown"
        click.echo(row(t.model, t.manufacturer, *size, curve, classes, hubs))
