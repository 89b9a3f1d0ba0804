package input

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func BenchmarkReadTable(b *testing.B) {
	const features = 20
	for _, format := range []string{"csv", "libsvm"} {
		for _, rows := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(format, "/", rows), func(b *testing.B) {
				random := rand.New(rand.NewPCG(1, 1))
				var text []byte
				for row := range rows {
					text = fmt.Append(text, row%2)
					for feature := range features {
						if format == "csv" {
							text = fmt.Appendf(text, ",%.6f", random.NormFloat64())
						} else {
							text = fmt.Appendf(text, " %d:%.6f", 1+50*feature+random.IntN(50), random.NormFloat64())
						}
					}
					text = append(text, '\n')
				}
				options := TableOptions{Classes: true}
				if format == "csv" {
					options.Label = "1"
				}
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := ReadTable(File{Bytes: text}, options); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkReadGraph(b *testing.B) {
	for _, format := range []struct{ name, start, node, end string }{
		{"edges", "", "%d %d\n", ""},
		{"graphml", "<graphml><graph>", `<node id="%d"/><edge source="%[1]d" target="%d"/>`, "</graph></graphml>"},
		{"gml", "graph [", "node [ id %d ] edge [ source %[1]d target %d ]\n", "]"},
		{"dot", "graph {\n", "%d -- %d\n", "}"},
	} {
		for _, nodes := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(format.name, "/", nodes), func(b *testing.B) {
				text := []byte(format.start)
				for node := range nodes {
					text = fmt.Appendf(text, format.node, node, (node+1)%nodes)
				}
				text = append(text, format.end...)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := ReadGraph(File{Bytes: text}, false); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
