# Table II is entered as printed, with its impossible c, which the report flags. The paper names no
# turbine, so the default ones are assessed.
name: Tantan
description: >-
  Tantan lies near the Atlantic coast in the south of Morocco. The figures come from a published
  study of its wind at 10 m from 2009 to 2017.
location: {latitude: 28.0667, longitude: -11.0167, elevation_m: 152}

wind:
  frequency_table:
    file: frequencies.csv
    height_m: 10
    period: {start: 2009, end: 2017}
    source: >-
      Daoudi, M., Ait Sidi Mou, A., El Khomri, M. and Elkhouzai, E. (2019). Statistical analysis of
      wind speed and wind direction in Tantan province, Morocco. International Journal of Recent
      Technology and Engineering 8(4), 3955–3959. Table III, measured column.
  statistics:
    height_m: 10
    period: {start: 2009, end: 2017}
    source: >-
      Table II of the same paper.
    overall: {mean_ms: 5.4, k: 1.90, c_ms: 2.52}
    monthly: monthly.csv

analysis:
  air_density_kg_m3: 1.225
  heights_m: [80]
