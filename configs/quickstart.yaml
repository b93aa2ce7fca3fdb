# Simulated annealing against the cluster algorithms, on tile-planted spin glasses whose ground
# energy is known. Any list is an axis of the grid; docs/study.md has every key.
seed: 1

instances:
  - generate: tile2d
    side: [8, 10, 12] # n = 64, 100 and 144
    count: 10

# Defaults for every entry below. The range of beta is the paper's.
mutations: 128
sweeps: [8, 32, 128]
beta_start: 0
beta_final: 8

anneal:
  - name: sa # the paper's baseline
    method: sa
    order: random
    sweeps: [8, 32, 128, 512, 2048]
  - {name: nn, method: nn, guide: couplings, link_scale: [1, 2]}
  - {name: nnn, method: nnn, guide: couplings, link_scale: [10, inf], e: [0.6, 0.7]}
