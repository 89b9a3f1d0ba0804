# least squares on a ring whose steps take random times, with one agent ten times slower
problem: synthetic
model: least-squares
rows: 10
agents: 8
dim: 3
l2: 0.1
graph: ring
algorithm: tracking
mode: barrier
compute: exponential:1
rates: 1:1:1:0.1:1:1:1:1
delay: exponential:0.5
time: 5000
