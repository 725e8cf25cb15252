# The paper prints the longitude as east; it is west. It names no turbine, so the default ones are
# assessed.
name: Torreta
description: >-
  Torreta is one of three stations around Tetuan, in the north of Morocco. The figures come from a
  published study of its hourly speeds at 10 m from March 1996 to June 1999.
location: {latitude: 35.5581, longitude: -5.3733, elevation_m: 208}

wind:
  statistics:
    height_m: 10
    period: {start: 1996-03, end: 1999-06}
    source: >-
      Sadouk, A. and Djebli, A. Wind energy potential in Tetuan city northern of Morocco. Table 3.
    overall: {mean_ms: 7.55, std_ms: 3.8}

analysis:
  air_density_kg_m3: 1.225
  heights_m: [30, 70, 100]
