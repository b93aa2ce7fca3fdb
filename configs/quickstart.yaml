# Simulated annealing against a cluster algorithm and recursive shrinking, on tile-planted spin glasses
# whose ground energy is known. docs/study.md has every key, and docs/tuning.md explains `tune`.
seed: 1

instances:
  - generate: tile2d
    side: [8, 12, 16] # n = 64, 144 and 256
    count: 10

sweeps: tune # for every entry below; a list would be an axis of a grid instead

anneal:
  - {method: sa, beta_start: tune, beta_final: tune}
  - {method: nnn, beta_start: tune, beta_final: tune}
  - {method: shrink}
