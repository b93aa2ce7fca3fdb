instances: {generate: regular, n: 40, degree: 3, count: 6}
mutations: 8
sweeps: 1
sample: {method: single, beta: 0.2, trace_points: 2}
anneal: {method: nn}
