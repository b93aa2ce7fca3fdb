# The rest of fair-scaling.yaml: the methods that cannot reach its larger sizes.
# core-hours: about 0.03, on AMD Zen 3
instances: {generate: tile2d, side: [8, 12, 16, 20, 24], count: 10}

beta_start: [0.1, 0.3]
beta_final: [1, 2]
mutations: 32
sweeps: [8, 32, 128, 512]

anneal:
  - {name: sa-random, method: sa, order: random, sweeps: [8, 32, 128, 512, 2048]}
  - {name: random, method: random}
  - {name: nn, method: nn}
