package cluster

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/load"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/query"
	"github.com/xsdd-go/xsdd/internal/solver"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/model"
	"github.com/xsdd-go/xsdd/symbolic"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := load.Bytes("model.smt2", []byte(text))
	check(t, err)
	return m
}

func written(t *testing.T, m *model.Model, n int, dir string) *Folder {
	t.Helper()
	p, err := Split(t.Context(), solver.Options{Precision: solver.Precision{Exact: true}}, m, n, dir)
	check(t, err)
	check(t, p.Write(t.Context(), "xsdd"))
	f, err := Open(dir)
	check(t, err)
	return f
}

func fractions(r query.Result) (text string) {
	for _, v := range append(r.Answers, r.WMI) {
		x, _ := v.Exact()
		text += " " + x.Big().RatString()
	}
	return text
}

func TestMergeEqualsSolve(t *testing.T) {
	o := solver.Options{Precision: solver.Precision{Exact: true}}
	for seed := range uint64(80) {
		text := generate.Model(seed, generate.Config{Reals: 3, Bools: 2, Atoms: 4, Degree: 2, Signed: seed%3 == 0, Equalities: true}).Text()
		m := parse(t, text)
		c, err := query.Compile(t.Context(), m, o)
		check(t, err)
		want, wantErr := c.Ask(t.Context(), o, m.Queries(), nil)

		f := written(t, m, 2+int(seed%5), t.TempDir())
		for k := range f.Parts {
			r, _, err := f.Solve(t.Context(), k, 1, false)
			if err != nil {
				t.Fatalf("seed %d, part %d: %v\n%s", seed, k, err, text)
			}
			check(t, f.Save(r))
		}
		got, err := f.Merge(true)
		if (err == nil) != (wantErr == nil) || err == nil && fractions(got) != fractions(want) {
			t.Errorf("seed %d: merged%s (%v), solved%s (%v)\n%s", seed, fractions(got), err, fractions(want), wantErr, text)
		}
	}
}

func TestMergePassesOnErrorsAndWarnings(t *testing.T) {
	m := parse(t, `(declare-const x Real) (declare-const y Real) (assert (or (< x 0) (< y 0)))
		(weight (* (normal x 0 1) (normal y 0 1))) (query (< x 0)) (query (= x y))`)
	dir := t.TempDir()
	p, err := Split(t.Context(), solver.Options{}, m, 2, dir)
	check(t, err)
	check(t, p.Write(t.Context(), "xsdd"))
	f, err := Open(dir)
	check(t, err)
	for k := range f.Parts {
		r, warnings, err := f.Solve(t.Context(), k, 1, false)
		if check(t, err); len(warnings) != 1 {
			t.Errorf("part %d warns %v, want the equality of measure zero", k, warnings)
		}
		check(t, f.Save(r))
	}
	got, err := f.Merge(false)
	check(t, err)
	if _, bounded := got.Answers[0].ErrorBound(); !bounded || !got.Answers[0].Agrees(value.Of(symbolic.Frac(2, 3))) || len(got.Warnings) != 1 {
		t.Errorf("merged %v with warnings %v, want 2/3 with an error, and one warning", got.Answers[0], got.Warnings)
	}
}

const interval = "(declare-const x Real) (assert (<= 0 x 1))"

func TestStoppedWriteLeavesNothing(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	parent := t.TempDir()
	for _, dir := range []string{parent, filepath.Join(parent, "new")} {
		p, err := Split(t.Context(), solver.Options{}, parse(t, interval), 2, dir)
		check(t, err)
		if p.Write(stopped, "xsdd") == nil {
			t.Error("a stopped write succeeded")
		}
		check(t, CheckVacant(parent))
	}
}

// TestNamesStayText gives the printed line to a shell, with an sbatch that runs
// a copy of the script from elsewhere, as Slurm does.
func TestNamesStayText(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell")
	}
	const sbatch = `sbatch() { k=${1#--array=}; cp "$2" copy; shift 2; SLURM_ARRAY_TASK_ID=$k sh ./copy "$@"; }; `
	spool := t.TempDir()
	program := filepath.Join(spool, "arguments")
	check(t, os.WriteFile(program, []byte("#!/bin/sh\nprintf '%s|' \"$@\"\n"), 0o777))
	for _, name := range []string{"plain", `a 'b' "c" $HOME $(false) %a \n * é`, "a\n#SBATCH --hold\n'%s\\\t1", "end\n", "a\nb\n"} {
		dir := filepath.Join(t.TempDir(), name)
		_, err := written(t, parse(t, interval), 1, dir).Merge(true)
		if err == nil {
			t.Fatal("merged without a result")
		}
		line := err.Error()[strings.LastIndexByte(err.Error(), '\n')+1:]
		cmd := exec.CommandContext(t.Context(), "sh", "-c", sbatch+line)
		cmd.Dir, cmd.Env = spool, append(os.Environ(), "XSDD="+program, "SLURM_CPUS_PER_TASK=3")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", line, err, out)
		}
		log, err := os.ReadFile(filepath.Join(dir, "part-0.log"))
		check(t, err)
		if want := "task|--threads|3|--exact|--|" + dir + "|0|"; string(log) != want {
			t.Errorf("got %q, want %q", log, want)
		}
	}
}

func TestRanges(t *testing.T) {
	if got, want := ranges([]int{0, 2, 3, 4, 7, 9, 10}), "0,2-4,7,9-10"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// planes returns a model whose planes all tie three reals together. Some of its evidence lies on a cut.
func planes(seed uint64) string {
	rng := rand.New(rand.NewPCG(seed, 0))
	var args []any
	for range 9 {
		args = append(args, fmt.Sprintf("(< (+ (* %d x) (* %d y) (* %d z)) %d)", 3+rng.IntN(9), 2*rng.IntN(4)-3, 2*rng.IntN(6)-5, 1+rng.IntN(4)))
	}
	return fmt.Sprintf(`(declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const a Bool) (declare-const b Bool)
		(assert (and (<= 0 x 1) (<= 0 y 1) (< -1 z 1) (or %s %s a) (=> b (xor %s %s)) (or (<= x 0.5) %s)))
		(weight (* (ite (or a %s) (+ x y) (ite %s z 0)) (ite %s (ite b 2 y) 1)))
		(query (and b %s)) (expect z :given (= x 0.5)) (query a :given (< y z))`, args...)
}

// The parts of a model that suits regions hold only what their own facts leave open.
func TestPrunedPartsAddUp(t *testing.T) {
	o := solver.Options{Precision: solver.Precision{Exact: true}}
	for seed := range uint64(6) {
		m, n := parse(t, planes(seed)), []int{3, 16, 90}[seed%3]
		c, err := query.Compile(t.Context(), m, o)
		check(t, err)
		want, err := c.Ask(t.Context(), o, m.Queries(), nil)
		check(t, err)
		if tree := newTree(nil, lower.New(nil, m).Problem()); !tree.byRegions || !tree.isPlain() {
			t.Fatalf("seed %d is not pruned: by regions %v, plain %v", seed, tree.byRegions, tree.isPlain())
		}
		f := written(t, m, n, t.TempDir())
		for k := range f.Parts {
			r, _, err := f.Solve(t.Context(), k, 1, false)
			check(t, err)
			check(t, f.Save(r))
		}
		if got, err := f.Merge(true); err != nil || fractions(got) != fractions(want) || len(f.Parts) != n {
			t.Errorf("seed %d: %d parts of %d merge to%s (%v), want%s", seed, len(f.Parts), n, fractions(got), err, fractions(want))
		}
	}
}

func TestRunsAreAsManyAsAskedAndEven(t *testing.T) {
	var leaves []*piece
	for _, work := range []float64{1, 1, 1, 9, 4, 5, 2, 2, 2, 2, 1} {
		leaves = append(leaves, &piece{work: work})
	}
	for n, heaviest := range map[int]float64{1: 30, 2: 16, 4: 9, 10: 9, 20: 9} {
		groups, most := runs(leaves, n), 0.0
		for _, group := range groups {
			most = max(most, totalWork(group))
		}
		if len(groups) != min(n, len(leaves)) || most != heaviest || !slices.Equal(slices.Concat(groups...), leaves) {
			t.Errorf("asked for %d, got %d runs of up to %g", n, len(groups), most)
		}
	}
}
