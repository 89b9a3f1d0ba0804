# a non-smooth problem in a box, on a directed graph, with vanishing smoothing (Pang and Hu)
problem: synthetic
model: absolute
rows: 2
agents: 5
dim: 3
set: box:-1:1
graph: chord
algorithm: d-dppgd
rounds: 50000
