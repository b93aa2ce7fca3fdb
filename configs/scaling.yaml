# How the time to solution grows on tile-planted spin glasses, under the paper's schedule. Run
# `qgca fit` on the result; docs/fits.md explains what it prints.
instances:
  - {generate: tile2d, side: [6, 8, 10, 12, 14], count: 20}

mutations: 100
beta_start: 0
beta_final: 8

anneal:
  - name: sa
    method: sa
    order: random
    sweeps: [4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096]
  - {name: nnn, method: nnn, link_scale: inf, e: 0.7, sweeps: [4, 8, 16, 32, 64, 128]}
