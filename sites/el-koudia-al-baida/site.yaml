# The paper prints the longitude as east; it is west. It names no turbine, so the default ones are
# assessed.
name: El Koudia Al Baida
description: >-
  El Koudia Al Baida is one of three stations around Tetuan, in the north of Morocco. The figures
  come from a published study of its hourly speeds at 9 m from February 1993 to May 1994.
location: {latitude: 35.82, longitude: -5.45, elevation_m: 400}

wind:
  statistics:
    height_m: 9
    period: {start: 1993-02, end: 1994-05}
    source: >-
      Sadouk, A. and Djebli, A. Wind energy potential in Tetuan city northern of Morocco. Table 3.
    overall: {mean_ms: 10.43, std_ms: 4.02}

analysis:
  air_density_kg_m3: 1.225
  heights_m: [30, 70, 100]
