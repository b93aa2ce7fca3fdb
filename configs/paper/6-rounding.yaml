# Goemans-Williamson rounding of the SDP, for as long as the SDP-guided mutations took.
# core-hours: about 0.001, on AMD Zen 3
instances: {generate: tile2d, side: [6, 8, 10, 12, 14, 16, 18, 20], count: 10}

anneal:
  - name: sdp
    method: nn
    guide: sdp
    timed_rounding: on
    link_scale: 6
    beta_start: 0
    beta_final: 8
    sweeps: 32 # the scaling study's smallest budget, and its best
    mutations: [1, 50] # about one time to solution, and a whole point of that study
