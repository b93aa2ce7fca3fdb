instances:
  - {generate: tile2d, side: 4}
  - {files: fields.txt, format: dimod-spin}
sweeps: 3
mutations: 4
anneal:
  - {method: pt, temperatures: 2, houdayer: on}
  - {method: nn, guide: sdp, roundings: 4, timed_rounding: on}
  - {method: nnn, guide: thermal, beta_s: 0.4, thermal_samples: 8}
sample: {method: cluster, beta: 0.4, sweeps: 4, mutations: 1, trace_points: 2}
