"""The command that searches the turbine library."""

import click


@click.command()
@click.argument("words", metavar="[TEXT]", nargs=-1)
def turbines(words: tuple[str, ...]) -> None:
    """Search the turbine library by maker or model."""
    from windreport.inputs.turbines.library import search

    text = " ".join(words)
    matches = search(text)
    if not matches:
        click.echo(
            f"No turbine matches '{text}'. List them all with: windreport turbines", err=True
        )
        return
    row = "{:<21} {:<16} {:>10} {:>9}  {:<10} {:<9} {}".format
    click.echo(
        row("Model", "Maker", "Rated (kW)", "Rotor (m)", "Curve", "IEC class", "Hub heights (m)")
    )
    for turbine in matches:
        hubs = ", ".join(f"{height_m:g}" for height_m in turbine.hub_heights_m) or "not listed"
        size = f"{turbine.rated_kw:g}", f"{turbine.rotor_diameter_m:g}"
        curve = "table" if turbine.source == "library" else turbine.source.replace("_", " ")
        curve = "unsound" if turbine.beyond_betz else "corrected" if turbine.corrected else curve
        classes = ", ".join(map(str, turbine.iec_classes)) or "unknown"
        click.echo(row(turbine.model, turbine.manufacturer, *size, curve, classes, hubs))
