# How fast Markov chains mix on 3-regular spin glasses: the guided cluster chain against the
# paper's baselines and the classics. docs/sampling.md describes each method.
instances:
  - {generate: regular, n: 28, degree: 3, count: 10}

beta: 1.2
sweeps: 50000
mutations: 4 # chains

sample:
  - {name: qaoa-cluster, method: cluster, guide: qaoa, depth: 1}
  - {name: couplings-cluster, method: cluster}
  - {method: [single, uniform, wolff, swendsen-wang]}
