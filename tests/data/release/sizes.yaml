instances: {generate: tile2d, side: [4, 6, 8], count: 3}
anneal: {method: [sa, nnn], sweeps: [30, 100]}
