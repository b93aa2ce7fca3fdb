# The study behind version_2.h5. version_2.journal is its whole run, and version_2.csv its summary.
# None of the four may change.
instances: {generate: tile2d, side: 4}
mutations: 3
beta: 0.2
anneal: {method: sa, sweeps: 2}
sample:
  - {method: cluster, guide: sdp, sweeps: 300, trace_points: 8}
  - {method: swendsen-wang, sweeps: 20, trace: full}
