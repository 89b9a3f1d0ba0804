# mirror descent with the steps L/(σk) and 2L/(σk), here with L = σ = 1 (Yu, Ho and Yuan)
problem: synthetic
model: absolute
rows: 5
agents: 5
dim: 3
l2: 1
set: ball:3
graph: ring
algorithm: drgfmd
query: own
steps:
  drgfmd: 1/k
  drgfmd-wa: 2/k
rounds: 10000
