# The guided Markov chain against single and uniform flips at degree 27: autocorrelations,
# acceptance, and the magnetisation with and without global flips.
# core-hours: about 0.6, on AMD Zen 3
# reduced: --set sweeps=1000000 --set mutations=4
# findings: --set seed=2 --set count=40 --set sweeps=100000 --set mutations=4 --set depth=1
instances: {generate: regular, n: 28, degree: 27, count: 10}

beta: 1
sweeps: 3000000
burn_in: 358 # the paper's 10,000 steps
mutations: 10

sample:
  - {name: cluster, method: cluster, guide: qaoa, depth: [1, 3]}
  - {method: [single, uniform]}
  - {name: unmirrored, method: [cluster, single], guide: qaoa, depth: 1, p_global: 0}
