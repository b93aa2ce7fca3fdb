# Past the paper: the cost of an independent sample against n, on 3-regular spin glasses. They
# freeze at beta = 0.88, so one temperature is well above that and one is just above it.
# core-hours: about 0.06, on AMD Zen 3
instances: {generate: regular, n: [28, 56, 112, 224, 448, 896], degree: 3, count: 10}

beta: [0.5, 0.8]
sweeps: 30000
mutations: 2

sample:
  - {name: qaoa-cluster, method: cluster, guide: qaoa, depth: 1}
  - {method: [single, wolff, swendsen-wang]}
