# An example to copy. docs/site-yaml.md explains every key.
name: Synthetic mast
client: Example client
synthetic: true        # marks the cover and every page; leave it out for a real site
description: >
  An 80 m mast on an imaginary island off the Atlantic coast of Morocco. Its record has a
  summer trade wind, an afternoon breeze and the faults of a real campaign.

location: {latitude: 31.2, longitude: -11.3, elevation_m: 110, offshore: false}  # not on the map

report:
  firm: Example consultancy
  reference: EX-001
  revision: A
  prepared_by: Wind analyst
  checked_by: Senior engineer
  approved_by: Technical director
  revisions:
    - {revision: A, date: 2026-03-31, description: First issue}
  editions: [planning]   # a second report for the public file, with no prices or measured wind

wind:
  series:
    files: [data/*.csv.gz]
    timestamp: {column: Timestamp, timezone: UTC}
    channels:
      - {column: WS80, quantity: speed, height_m: 80, std: WS80_sd}
      - {column: WS60, quantity: speed, height_m: 60}
      - {column: WS40, quantity: speed, height_m: 40}
      - {column: WD78, quantity: direction, height_m: 78}
      - {column: WD38, quantity: direction, height_m: 38}
      - {column: T3, quantity: temperature, height_m: 3, unit: degC}
      - {column: P3, quantity: pressure, height_m: 3, unit: hPa}

quality:
  exclusions: exclusions.csv

analysis:
  calm_ms: 0.5
  heights_m: [120]

turbines:
  # From the library, from a curve file, and from a data sheet. The last two are invented, as
  # are all the sound powers.
  - {model: E-92/2350, hub_height_m: 85, sound_power_dba: [84, 92, 96, 98.5, 98.5, 95.5, 90, 80]}
  - name: Example 3 MW
    curve: curve.csv
    rotor_diameter_m: 124
    hub_height_m: 100
    sound_power_dba: [85, 92, 96, 98.5, 99, 95.5, 90, 80]
  - name: Example 850 kW
    rated_kw: 850
    rotor_diameter_m: 56
    cut_in_ms: 3
    rated_ms: 12
    cut_out_ms: 25
    hub_height_m: 60
    sound_power_dba: [79, 87, 91, 93.5, 93.5, 90.5, 85, 75]

losses_pct: {availability: 3}

reference:             # a long record nearby, which corrects the two years to the long term
  name: Synthetic reanalysis
  files: [reference/reanalysis.csv.gz]
  timestamp: {column: Time, timezone: UTC}
  channels:
    - {column: WS100, quantity: speed, height_m: 100}
    - {column: WD100, quantity: direction, height_m: 100}

finance:               # invented, like the rest
  currency: EUR
  capex_per_kw: 1500
  opex_per_kw_year: 43
  tariff_per_mwh: 70
  discount_rate_pct: 7
  lifetime_years: 20
  grid_co2_t_per_mwh: 0.6

terrain:               # which also gives the elevations of the turbines and receptors
  elevation: terrain/elevation.asc.gz
  roughness: terrain/land-cover.asc.gz
  crs: EPSG:32629

farm:                  # of two types, beside two existing turbines
  crs: EPSG:32629
  layout: layout.csv

planning:
  receptors: receptors.csv    # two have a noise limit of their own
  noise: {limit_dba: 43, night_limit_dba: 40}
  flicker: {limit_hours_per_year: 30, limit_minutes_per_day: 30}
  setback_m: 450
