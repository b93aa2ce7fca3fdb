# Success against both the depth of QAOA and the budget, on the paper's grid of link_scale and e.
# core-hours: about 0.5, on AMD Zen 3
# reduced: --set depth=1,3,10
instances: {generate: regular, n: 28, degree: [10, 20, 27], count: 10}

anneal:
  - name: nnn
    method: nnn
    guide: qaoa
    depth: [1, 2, 3, 5, 7, 10]
    sweeps: [25, 50, 125, 250, 750, 2000]
    link_scale: [1, 3, 6, 10, 15, 20, 50]
    e: [0.5, 0.6, 0.7, 0.8, 0.9, 1]
    beta_start: 0
    beta_final: 8
    mutations: 50
