# Past the paper: planted 3-XORSAT, which is hard for every local search, with every method tuned.
# core-hours: at most 0.1
instances: {generate: xorsat, n: [32, 48, 64, 80, 96], count: 40}

core_hours: 0.1
sweeps: tune
beta_start: tune
beta_final: tune

anneal:
  - {method: sa}
  - {method: pt, temperatures: tune}
  - {method: nnn}
  - {method: shrink}
