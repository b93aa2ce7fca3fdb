# Success against the depth of QAOA on complete graphs, with and without the coupling check.
# Angles are transferred from 18 nodes; nearly all of the time goes into the state vectors.
# core-hours: about 0.07, on AMD Zen 3
# findings: --set seed=2 --set count=60 --set depth=1,10
instances: {generate: regular, n: 28, degree: 27, count: 10}

beta_start: 0
beta_final: 8
mutations: 50
sweeps: 50
link_scale: [1, 3, 6, 10, 15, 20, 50, 1000]
e: [0.5, 0.6, 0.7, 0.8, 0.9, 1]
guide: [couplings, qaoa]
depth: [1, 2, 3, 5, 10]

anneal:
  - {name: sa, method: sa, order: random}
  - {name: nn-checked, method: nn, coupling_check: on}
  - {name: nnn-checked, method: nnn, coupling_check: on}
  - {name: nn, method: nn, coupling_check: off}
  - {name: nnn, method: nnn, coupling_check: off}
