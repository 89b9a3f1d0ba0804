# Nesterov's non-smooth function on the simplex, by mirror descent (Yu, Ho and Yuan)
problem: nesterov
agents: 5
dim: 3
set: simplex
graph: erdos-renyi:0.6
algorithm: drgfmd
mirror: entropy
variance: 0.5
rounds: 10000
trials: 30
