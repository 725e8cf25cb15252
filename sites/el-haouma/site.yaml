# The paper prints the longitude as east; it is west. It names no turbine, so the default ones are
# assessed.
name: El Haouma
description: >-
  El Haouma is one of three stations around Tetuan, in the north of Morocco. The figures come from a
  published study of its hourly speeds at 9 m from February 1993 to April 1994.
location: {latitude: 35.88, longitude: -5.5, elevation_m: 250}

wind:
  statistics:
    height_m: 9
    period: {start: 1993-02, end: 1994-04}
    source: >-
      Sadouk, A. and Djebli, A. Wind energy potential in Tetuan city northern of Morocco. Table 3.
    overall: {mean_ms: 9.45, std_ms: 4.1}

analysis:
  air_density_kg_m3: 1.225
  heights_m: [30, 70, 100]
