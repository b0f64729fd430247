// Command run times xsdd beside Normaliz on standard polytopes, checks that their volumes agree, and prints a table.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/xsdd-go/xsdd/internal/testing/polytopes"
	"github.com/xsdd-go/xsdd/symbolic"
)

var (
	program = flag.String("xsdd", "bin/xsdd", "the program")
	only    = flag.String("only", "", "a pattern for the names of the polytopes")
	limit   = flag.Duration("limit", time.Minute, "for one run")
	folder  = flag.String("keep", "", "a folder in which to leave the inputs")
)

type standard struct {
	name string
	make func() polytopes.Polytope
}

func standards() (list []standard) {
	add := func(name string, family func(int) polytopes.Polytope, sizes ...int) {
		for _, n := range sizes {
			list = append(list, standard{fmt.Sprintf(name, n), func() polytopes.Polytope { return family(n) }})
		}
	}
	add("Birkhoff %d", polytopes.Birkhoff, 5, 6)
	add("Condorcet winner, %d candidates", func(n int) polytopes.Polytope { return polytopes.Condorcet(n, false) }, 4)
	add("Condorcet and plurality winner, %d", func(n int) polytopes.Polytope { return polytopes.Condorcet(n, true) }, 4)
	add("cross %d", polytopes.Cross, 8, 12)
	add("cut %d", polytopes.Cut, 6)
	add("metric %d", polytopes.Metric, 6)
	add("linear ordering %d", polytopes.Ordering, 5, 6)
	add("product of cyclic %d", polytopes.Cyclic, 10)
	add("%d random points", func(n int) polytopes.Polytope { return polytopes.RandomPoints(8, n) }, 11, 20)
	add("%d random planes", func(n int) polytopes.Polytope { return polytopes.RandomPlanes(8, n) }, 30)
	return list
}

// options are those of Normaliz for a volume.
var options = []string{"--Descent --ExploitIsosMult", "--Descent", "--SignedDec", "--SignedDec --FixedPrecision", "--NoDescent --NoSignedDec", "--Symmetrize"}

func main() {
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	dir := *folder
	if dir == "" {
		if dir, err = os.MkdirTemp("", "polytopes"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	}
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	fmt.Println("| polytope | dimension | facets | xsdd | with `--exact` | Normaliz | its best option |\n|---|---|---|---|---|---|---|")
	for _, s := range standards() {
		if pattern.MatchString(s.name) {
			if err := compare(s.name, s.make(), filepath.Join(dir, strings.NewReplacer(" ", "-", ",", "").Replace(s.name))); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}

func compare(name string, p polytopes.Polytope, stem string) error {
	if err := errors.Join(os.WriteFile(stem+".ine", []byte(p.Ine()), 0o644), os.WriteFile(stem+".in", []byte(cone(p)), 0o644)); err != nil {
		return err
	}
	own, text := timed(*limit, *program, "solve", stem+".ine")
	exact, _ := timed(*limit, *program, "solve", "--exact", stem+".ine")
	volume, known := new(big.Rat).SetString(find(`WMI\s+(\S+)`, text))
	if known {
		volume.Mul(volume, new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(p.Dim()))))
	}
	best, option := *limit, "none"
	for _, o := range options {
		took, _ := timed(best, "normaliz", append(strings.Fields(o), "--Multiplicity", stem+".in")...)
		if took >= best {
			continue
		}
		out, err := os.ReadFile(stem + ".out")
		theirs, ok := new(big.Rat).SetString(find(`multiplicity(?: \(fixed precision\))? = (\S+)`, string(out)))
		if err != nil || !ok {
			return fmt.Errorf("normaliz %s gives no volume", o)
		}
		if known {
			if ratio, _ := theirs.Quo(theirs, volume).Float64(); math.Abs(ratio-1) > 1e-12 {
				return fmt.Errorf("normaliz %s gives %g times the volume", o, ratio)
			}
		}
		best, option = took, o
	}
	fmt.Printf("| %s | %d | %d | %s | %s | %s | %s |\n", name, p.Dim(), len(p), shown(own), shown(exact), shown(best), strings.ReplaceAll(option, "--", ""))
	return nil
}

func find(pattern, text string) string {
	if match := regexp.MustCompile(pattern).FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}

func shown(d time.Duration) string {
	if d >= *limit {
		return "–"
	}
	return fmt.Sprintf("%.3f", d.Seconds())
}

// timed returns the least time of up to five runs of a command, and its output. If it fails or takes too long, the time is the limit.
func timed(limit time.Duration, name string, args ...string) (least time.Duration, output string) {
	least = limit
	for runs, spent := 0, time.Duration(0); runs < 5 && spent < 2*time.Second; runs++ {
		ctx, cancel := context.WithTimeout(context.Background(), limit+limit/2)
		start := time.Now()
		out, err := exec.CommandContext(ctx, name, args...).Output()
		took := time.Since(start)
		if cancel(); err == nil {
			least, output = min(least, took), string(out)
		}
		spent += took
	}
	return least, output
}

// cone returns p as Normaliz's input. A part of the unit simplex gets a coordinate for each corner, which its symmetrisation needs.
func cone(p polytopes.Polytope) string {
	d, one := p.Dim(), symbolic.Int(1)
	isSimplex := slices.ContainsFunc(p, func(row []symbolic.Rat) bool {
		return row[0].IsOne() && !slices.ContainsFunc(row[1:], func(x symbolic.Rat) bool { return !x.Equal(one.Neg()) })
	}) && len(p) < 2*d
	rows, grading := p, "grading\nunit_vector 1\n"
	if isSimplex {
		rows, grading = p[d+1:], "nonnegative\ntotal_degree\n"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "amb_space %d\ninequalities %d\n", d+1, len(rows))
	for _, row := range rows {
		for i, x := range row {
			if isSimplex && i > 0 {
				x = x.Add(row[0])
			}
			fmt.Fprint(&text, x, " ")
		}
		text.WriteByte('\n')
	}
	return text.String() + grading + "NoGradingDenom\n"
}
