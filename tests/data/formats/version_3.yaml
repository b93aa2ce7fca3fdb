# The study behind version_3.h5, which is partial, and version_3.journal, which has the same work.
# version_3.csv is their summary. None of the four may change.
instances: {generate: tile2d, side: 4, count: 2}
mutations: 5
anneal:
  - {method: nn, guide: sdp, roundings: 4, sweeps: 5000}
  - {method: sa, order: random, sweeps: [2, 3], mutations: 9}
sample: {method: single, beta: 0.2, sweeps: 9000, mutations: 1, trace_points: 4}
