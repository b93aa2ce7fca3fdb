# How the time to solution grows on tile-planted spin glasses, with every method tuned at every size.
# Run `qgca fit` on the result; docs/fits.md explains what it prints.
instances:
  - {generate: tile2d, side: [8, 12, 16, 20, 24], count: 20}

core_hours: 0.05
sweeps: tune

anneal:
  - {name: sa, method: sa, beta_start: tune, beta_final: tune}
  - {name: nnn, method: nnn, beta_start: tune, beta_final: tune}
  - {name: sdp, method: nn, guide: sdp, sdp_rank: 16, sdp_sweeps: tune, link_scale: {tune: [1, 50]}}
  - {name: shrink, method: shrink}
