# Time to solution against the temperature of the thermal guide, and whether its samples already
# held an optimum. The paper gives neither the number of samples nor the budgets.
# core-hours: about 0.2, on AMD Zen 3
# findings: --set seed=2 --set count=100 --set degree=20 --set thermal.sweeps=1 --set thermal.beta_s=0.4
instances: {generate: regular, n: 100, degree: [3, 20, 40], count: 10}

beta_start: 0
beta_final: 8
mutations: 50
sweeps: [32, 128, 512]
link_scale: [1, 6, 20, 1000]
e: [0.5, 0.6, 0.7, 0.8, 0.9, 1]

anneal:
  - {name: sa, method: sa, order: random, sweeps: [32, 128, 512, 2048, 8192]}
  - {name: nnn, method: nnn}
  - {name: thermal, method: nnn, guide: thermal, beta_s: [0.1, 0.2, 0.3, 0.4, 0.7, 1.1]}
