package load

import (
	"fmt"
	"testing"
)

// BenchmarkRead reads many small clauses in each format. Reading is linear if
// MB/s stays level, and B/op grows tenfold, from one size to the next.
func BenchmarkRead(b *testing.B) {
	for _, format := range []struct{ name, head, clause, tail string }{
		{"SMTLIB", header, "(assert (or a (<= (+ x (* 2 y)) %d.5)))\n", ""},
		{"Density", domain + `"formula": "(&`, " (| (var bool a) (<= (* (const real 2) (var real x)) (const real %d.5)))", `)"}`},
		{"MiniZinc", zinc, "constraint a \\/ x + 2 * y <= %d.5;\n", ""},
		{"CDD", "begin\n***** 3 real\n", "%d.5 -1 -2\n", "end"},
	} {
		for _, megabytes := range []int{1, 10, 100} {
			b.Run(fmt.Sprintf("%s/%dMB", format.name, megabytes), func(b *testing.B) {
				text := []byte(format.head)
				for i := 0; len(text) < megabytes*1e6; i++ {
					text = fmt.Appendf(text, format.clause, i)
				}
				text = append(text, format.tail...)
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Bytes("m", text); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
