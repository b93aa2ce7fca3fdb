# Past the paper: tiles up to n = 2,304, with every method tuned at every size for its total seconds,
# which count the guide. Each goes as far as its share of the time lets it.
# core-hours: at most 0.25
instances: {generate: tile2d, side: [8, 12, 16, 24, 32, 48], count: 20}

core_hours: 0.25
sweeps: tune
beta_start: tune
beta_final: tune

anneal:
  - {name: sa, method: sa}
  - {name: sa-random, method: sa, order: random} # the paper's baseline
  - {name: pt, method: pt, houdayer: [off, on], temperatures: tune}
  - {name: nn, method: nn, link_scale: tune}
  - {name: nnn, method: nnn, e: tune}
  - {name: sdp, method: nn, guide: sdp, sdp_rank: 16, sdp_sweeps: tune, roundings: 0, link_scale: tune}
  - {name: shrink, method: shrink}
