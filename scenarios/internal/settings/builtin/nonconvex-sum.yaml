# non-convex, non-smooth costs whose sum is convex (Pang and Hu)
problem: nonconvex-sum
agents: 4
dim: 1
l2: 0.25
graph: chord
algorithm: rgf-dgd
rounds: 20000
