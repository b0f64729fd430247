package generate_test

import (
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/testing/oracle"
)

func TestModelsKeepTheirPromises(t *testing.T) {
	for name, c := range map[string]struct {
		generate.Config
		seeds uint64
	}{
		"least":      {generate.Config{}, 40},
		"plain":      {generate.Config{Reals: 2, Bools: 2, Atoms: 4, Degree: 3}, 60},
		"signed":     {generate.Config{Reals: 2, Bools: 1, Atoms: 3, Degree: 2, Signed: true}, 60},
		"equalities": {generate.Config{Reals: 2, Bools: 2, Atoms: 3, Degree: 2, Equalities: true}, 100},
		"three":      {generate.Config{Reals: 3, Bools: 1, Atoms: 3, Degree: 1, Equalities: true}, 20},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var zeros uint64
			for seed := range c.seeds {
				text := generate.Model(seed, c.Config).Text()
				if again := generate.Model(seed, c.Config).Text(); again != text {
					t.Fatalf("seed %d gives both\n%s\nand\n%s", seed, text, again)
				}
				m, err := load.Bytes("model", []byte(text))
				if err != nil {
					t.Fatalf("seed %d: %v\n%s", seed, err, text)
				}
				total := oracle.Integral(m, nil, generate.Bound)
				if wider := oracle.Integral(m, nil, generate.Bound+1); total.Cmp(wider) != 0 {
					t.Errorf("seed %d: %v inside the bound, %v in a wider box\n%s", seed, total, wider, text)
				}
				if total.Sign() < 0 && !c.Signed {
					t.Errorf("seed %d: the integral is %v\n%s", seed, total, text)
				}
				if total.Sign() == 0 {
					zeros++
				}
			}
			if 4*zeros > c.seeds {
				t.Errorf("%d of %d integrals are zero", zeros, c.seeds)
			}
		})
	}
}
