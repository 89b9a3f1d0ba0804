package tablefile

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/starling/internal/input/textfile"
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
				options := Options{Labels: TwoClasses}
				if format == "csv" {
					options.Label = "1"
				}
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read(textfile.File{Bytes: text}, options); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
