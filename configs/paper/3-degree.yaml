# What QAOA at depth 3 gains over the couplings, and what those gain over SA, against the degree.
# core-hours: about 0.04, on AMD Zen 3
# findings: --set seed=2 --set count=60 --set degree=3,27
instances: {generate: regular, n: 28, degree: [3, 10, 15, 20, 27], count: 10}

beta_start: 0
beta_final: 8
mutations: 50
sweeps: 50
link_scale: [1, 3, 6, 10, 15, 20, 50, 1000]
e: [0.5, 0.6, 0.7, 0.8, 0.9, 1]
guide: [couplings, qaoa]
depth: 3
coupling_check: on # the paper keeps it on from here

anneal:
  - {name: sa, method: sa, order: random}
  - {name: nn, method: nn}
  - {name: nnn, method: nnn}
  # The other reading, in which the check is for nnn alone.
  - {name: nn-unchecked, method: nn, coupling_check: off}
