# Every method against its budget on planted tiles, with the paper's link scales; thermal guides,
# greedy and at link_scale 2; and the quality of their samples.
# core-hours: about 0.002, on AMD Zen 3
# findings: --set seed=2 --set count=200 --set sweeps=2,11,50 --set beta_s=0.1,0.6
instances: {generate: tile2d, side: 10, count: 10}

beta_start: 0
beta_final: 8
mutations: 50
sweeps: [1, 2, 5, 11, 20, 50, 100]
beta_s: [0.1, 0.2, 0.3, 0.45, 0.6]

anneal:
  - {name: sa, method: sa, order: random}
  - {name: random, method: random, link_scale: 1}
  - {name: nn, method: nn, link_scale: 1}
  - {name: nnn, method: nnn, link_scale: inf, e: 0.7}
  - {name: sdp, method: nn, guide: sdp, link_scale: 7.5}
  - {name: greedy, method: nn, guide: thermal, link_scale: inf}
  - {name: scale-2, method: nn, guide: thermal, link_scale: 2}
  # The other reading of the paper, in which its coupling check applies to nn too.
  - {name: greedy-checked, method: nn, guide: thermal, link_scale: inf, coupling_check: on}
