package engine

import (
	"os"
	"testing"
)

// BenchmarkCheck marks one sheet in this process, for profiling the marker.
func BenchmarkCheck(b *testing.B) {
	for _, name := range []string{"simplex-z-minus-c", "simplex-slip-carried-then-dropped", "bisection-slip-carried", "transport-correct", "dp-slip-carried"} {
		data, err := os.ReadFile("testdata/cases/check/" + name + ".or")
		if err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Check(b.Context(), Source{Data: data}, nil)
			}
		})
	}
}
