# Time to solution against the temperature of the thermal guide, and whether its samples already
# held an optimum. The paper gives neither the number of samples nor the budgets.
# core-hours: about 0.2, on AMD Zen 3
instances: {generate: regular, n: 100, degree: [3, 20, 40], count: 10}

beta_start: 0
beta_final: 8
mutations: 50
sweeps: [32, 128, 512]

anneal:
  - {name: sa, method: sa, order: random, sweeps: [32, 128, 512, 2048, 8192]}
  - name: nnn
    method: nnn
    guide: [couplings, thermal]
    beta_s: [0.1, 0.2, 0.3, 0.4, 0.7, 1.1]
    link_scale: [1, 6, 20, 1000]
    e: [0.5, 0.6, 0.7, 0.8, 0.9, 1]
