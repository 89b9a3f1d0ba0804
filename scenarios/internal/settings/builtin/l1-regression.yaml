# robust regression with one row an agent, by a travelling token (Li et al.)
problem: synthetic
model: absolute
rows: 1
agents: 100
dim: 4
set: ball:10
algorithm: cigf
rounds: 10000
