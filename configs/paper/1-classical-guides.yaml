# Success against budget on random regular graphs, with the couplings, the SDP and thermal samples
# as guides; and the histograms of the correlations, which show the frustration.
# The paper tunes link_scale "within [1, 1000]", and names only some of its budgets and beta_s.
# core-hours: about 0.2, on AMD Zen 3
# findings: --set seed=2 --set count=100 --set sweeps=50 --set beta_s=0.25,0.3 --set nn.guide=couplings
instances: {generate: regular, n: 100, degree: [3, 20, 40], count: 10}

beta_start: 0
beta_final: 8
mutations: 50
sweeps: [10, 50, 200]
link_scale: [1, 3, 6, 10, 20, 50, 1000]
e: [0.5, 0.6, 0.7, 0.8, 0.9, 1]
guide: [couplings, sdp, thermal]
beta_s: [0.1, 0.25, 0.3, 0.4, 1.1]

anneal:
  - {name: sa, method: sa, order: random}
  - {name: nn, method: nn}
  - {name: nnn, method: nnn}
