# an elastic-net stream over alternating halves of the links (Yuan et al.)
problem: online-regression
stream: true
agents: 30
dim: 10
l1: 0.1
l2: 1
set: ball:1
graph: erdos-renyi:0.2
switching: halves
algorithm: odcmd
steps:
  odcmd: 1/(d*sqrt(T))
  banodcmd: 1/(d*sqrt(T))
  odsg: 1/(d*sqrt(T))
rounds: 1000
