# The paper's air density is kept, whatever the elevation, so that its figures can be compared.
name: Fezouata
description: >-
  Fezouata is one of four sites in the south of Morocco in a published study of 24 years of wind at
  10 m, from 1997 to 2021. The four turbines and their hub heights are those of the study.
location: {latitude: 30.2, longitude: -5.61, elevation_m: 670}

wind:
  statistics:
    height_m: 10
    period: {start: 1997, end: 2021}
    source: >-
      Daoudi, M., Ait Sidi Mou, A. and Ait Naceur, L. (2022). Evaluation of wind energy potential at
      four provinces in Morocco using two-parameter Weibull distribution function. Table 3.
    overall: {k: 1.47, c_ms: 4.49}

analysis:
  air_density_kg_m3: 1.225
  heights_m: [40, 74, 100]

turbines:
  - {model: Lagerwey 250 kW, hub_height_m: 40}
  - {model: EWT 500 kW, hub_height_m: 40}
  - {model: Gamesa 800 kW, hub_height_m: 74}
  - {model: Gamesa 2 MW, hub_height_m: 100}
