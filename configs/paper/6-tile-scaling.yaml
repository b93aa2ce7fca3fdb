# The scaling of the time to solution on planted tiles, with the paper's settings and budgets.
# Its text names only the sizes 100 and 196, and larger ones.
# core-hours: about 0.7, on AMD Zen 3
# reduced: --set sdp.sweeps=32,64,128,256 --set nnn.sweeps=32,64,128,256,512,1024
# findings: --set seed=2 --set count=30 --set sweeps=32 --set sdp.sweeps=32,64,128 --set nnn.sweeps=32,64,128,256,512 --set sa.sweeps=32,64,128,256,512,1024,2048,4096,8192,16384
instances: {generate: tile2d, side: [6, 8, 10, 12, 14, 16, 18, 20], count: 10}

beta_start: 0
beta_final: 8
mutations: 50
sweeps: [32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384]

anneal:
  - {name: sa, method: sa, order: random}
  - {name: random, method: random, link_scale: 1}
  - {name: nn, method: nn, link_scale: 1}
  - {name: nnn, method: nnn, link_scale: inf, e: 0.7}
  - {name: sdp, method: nn, guide: sdp, link_scale: 6}
