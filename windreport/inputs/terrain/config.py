"""The `terrain` block of site.yaml."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from windreport.inputs.series.config import Texts
from windreport.methods.resource.shear import OPEN_LAND_ROUGHNESS_M
from windreport.model.settings import Block, Text

MAX_ROUGHNESS_M = 5.0


def _length_or_files(value: Any) -> Any:
    """Settled here, since a failed union would give an error for each of its members."""
    if isinstance(value, list | tuple) and len(value) == 1:
        value = value[0]
    try:
        length_m = float(value)
    except (TypeError, ValueError):
        names = value if isinstance(value, list | tuple) else [value]
        if not names or not all(isinstance(name, str) and name.strip() for name in names):
            raise ValueError(
                "This is neither a map nor a length. Name its files, or give metres, such as 0.03."
            ) from None
        return tuple(names)
    if not 0 <= length_m <= MAX_ROUGHNESS_M:
        raise ValueError(
            f"{value} is not a roughness length. Give from 0 (water) to {MAX_ROUGHNESS_M:g} metres."
        )
    return length_m


class TerrainConfig(Block):
    elevation: Annotated[Texts, Field(min_length=1)]
    roughness: Annotated[
        float | tuple[Text, ...],
        BeforeValidator(_length_or_files, json_schema_input_type=float | str | list[str]),
    ] = OPEN_LAND_ROUGHNESS_M
    crs: Text | None = None
    roughness_classes: dict[int, Annotated[float, Field(ge=0, le=MAX_ROUGHNESS_M)]] | None = None

    @model_validator(mode="after")
    def _classes_need_a_map(self) -> Self:
        if self.roughness_classes and isinstance(self.roughness, float):
            raise ValueError(
                "'roughness_classes' has no effect on one roughness length. "
                "Remove it, or name a map of land cover."
            )
        return self
