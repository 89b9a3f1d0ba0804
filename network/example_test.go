package network_test

import (
	"fmt"
	"log"

	"example.com/starling/network"
)

func Example() {
	graph, err := network.Generate("cycle", 20, 1)
	if err != nil {
		log.Fatal(err)
	}
	mixing, err := network.NewMixing(graph, network.MixingOptions{})
	if err != nil {
		log.Fatal(err)
	}
	weights := mixing.Round(0, 1, nil)
	arc, senders := graph.In(0)
	fmt.Printf("agent 0 keeps %g and takes %g from agent %d\n", weights.RowSelf[0], weights.Row[arc], senders[0])
	fmt.Printf("gap %.4f, epsilon %g\n", mixing.Gap(), mixing.AutoEpsilon().Epsilon)
	_, err = mixing.CheckEpsilon(0.1)
	fmt.Println(err)
	// Output:
	// agent 0 keeps 0.5 and takes 0.5 from agent 19
	// gap 0.0123, epsilon 0.00185
	// epsilon 0.1 is unstable on this graph: a mode of modulus 1.031 grows in every round; the largest stable value is about 0.00277, and -epsilon auto picks 0.00185
}
