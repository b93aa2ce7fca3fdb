# Past the paper: tiles up to n = 4,096, with every schedule on the grid, in-order SA and parallel
# tempering as the baselines, and a cheap SDP. Read the fits in total_seconds, which count the guide.
# core-hours: about 0.2, on AMD Zen 3
instances: {generate: tile2d, side: [8, 12, 16, 24, 32, 48, 64], count: 10}

beta_start: [0.1, 0.3]
beta_final: [1, 2]
mutations: 64

anneal:
  - {name: sa, method: sa, sweeps: [8, 32, 128, 512, 2048, 8192]}
  - {name: pt, method: pt, temperatures: [4, 12], sweeps: [64, 256, 1024, 4096, 16384], beta_start: 0.3}
  - name: pt-houdayer
    method: pt
    houdayer: on
    temperatures: [2, 6]
    sweeps: [64, 256, 1024, 4096]
    beta_start: 0.3
  - {name: nnn, method: nnn, sweeps: [8, 32, 128, 512, 2048], mutations: 16}
  - name: sdp
    method: nn
    guide: sdp
    sdp_rank: 16
    sdp_sweeps: [10, 40]
    roundings: 0
    link_scale: [3.5, 5, 7.5, 20]
    sweeps: [2, 8, 32, 128]
    beta_start: 0.1
    beta_final: [2, 8]
    mutations: 16
