# The paper gives the longitude without a side; it is west. Its annual row is a plain average of the
# months, and is left out.
name: Taza
description: >-
  Taza lies inland in north-east Morocco. The figures come from a published study of hourly speeds
  at 50 m over the three years from 2015 to 2017, which also chose the three turbines.
location: {latitude: 34.2, longitude: -4.0}

wind:
  statistics:
    height_m: 50
    period: {start: 2015, end: 2017}
    source: >-
      El Khchine, Y., Sriti, M. and El Kadri Elyamani, N. E. (2019). Evaluation of wind energy
      potential and trends in Morocco. Heliyon, e01830. Table 3, WAsP columns.
    monthly: monthly.csv

analysis:
  air_density_kg_m3: 1.225
  heights_m: [100]

turbines:
  - {model: Hyosung HS50, hub_height_m: 50}
  - {model: Unison U50, hub_height_m: 50}
  - {model: Mitsubishi MWT62/1.0, hub_height_m: 50}
