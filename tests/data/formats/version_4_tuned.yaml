instances: {files: version_4_tuned.txt}
tune_by: iterations
mutations: 4
anneal: {method: nn, sweeps: {tune: [1, 4]}}
