# logistic regression on a ring whose messages are late and overtake each other
problem: synthetic
model: logistic
rows: 10
agents: 8
dim: 3
l2: 0.1
graph: ring
algorithm: rgf-dgd
delay: uniform:0:5
rounds: 20000
