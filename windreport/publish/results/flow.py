"""The part of results.json on the masts and the flow over the terrain."""

from dataclasses import asdict

from windreport.model.assessment import Assessment
from windreport.model.terrain.flow import FlowResults, MastWind, PointFlow
from windreport.publish.results.fields import Json, attributes


def flow_results(assessment: Assessment) -> Json:
    flow = assessment.flow
    main = flow.masts[0]
    terrain = {"elevation_m": main.location.elevation_m, "height_m": main.height_m}
    return {
        "masts": list(map(_mast, flow.masts)),
        "cross_prediction": [
            {
                "from": prediction.source,
                "to": prediction.target,
                **attributes(prediction, "height_m", "error_pct", "distance_m"),
            }
            for prediction in flow.cross_predictions
        ],
        "terrain": terrain | _point(main.flow) if main.flow else None,
    }


def turbine_flow_fields(flow: FlowResults, index: int) -> Json:
    turbine = flow.turbines[index] if flow.turbines else None
    return {
        **attributes(turbine, "air_density_kg_m3", "delta_rix_pct"),
        **_point(turbine.flow if turbine else None),
    }


def _mast(mast: MastWind) -> Json:
    return {
        **attributes(mast, "name", "height_m", "mean_ms", "measured_mean_ms", "period"),
        **attributes(mast.location, "latitude", "longitude", "elevation_m"),
        **attributes(mast.shear, "alpha"),
        **attributes(mast.flow, "rix_pct"),
    }


def _point(flow: PointFlow | None) -> Json:
    return {
        **attributes(flow, "rix_pct"),
        "sectors": [asdict(sector) for sector in flow.sectors] if flow else None,
    }
