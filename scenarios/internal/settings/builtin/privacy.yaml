# masked logistic regression on a directed graph (Pang and Hu)
problem: synthetic
model: logistic
rows: 20
agents: 4
dim: 2
l2: 0.1
mask: 1
eavesdrop: true
graph: chord
algorithm: rgf-dgd
