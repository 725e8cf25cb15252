# The paper names no turbine, so the default ones are assessed.
name: Annaba
description: >-
  Annaba lies on the Mediterranean coast of north-east Algeria. The figures come from a published
  study of its weather station over the eleven years from 2007 to 2017.
location: {latitude: 36.83, longitude: 7.81, elevation_m: 4}

wind:
  statistics:
    height_m: 10
    period: {start: 2007, end: 2017}
    source: >-
      Berrezzek, F., Khelil, K. and Bouadjila, T. Wind energy potential assessment of the region of
      Annaba, northeast Algeria. Tables 1 and 2.
    monthly: monthly.csv

analysis:
  air_density_kg_m3: 1.225
  heights_m: [30, 60]
