# Six stations learn to spot a fault, each from its own rows, over a lossy network.
# Run it with: go run . -scenario examples/sensors.yaml
format: 1
data: sensors.csv
label: state
ignore: id
partition: column:station
standardize: true
intercept: true
model: logistic
l2: 0.01
graph: stations.edges
algorithm: tracking
rounds: 3000
loss: 0.05
links:
  - {from: ridge, to: harbour, delay: "uniform:0:4", loss: 0.3}
