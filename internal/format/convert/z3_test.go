package convert_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/xsdd-go/xsdd/internal/format/convert"
	"github.com/xsdd-go/xsdd/internal/testing/generate"
)

// supports returns what SMTLIB writes of models that are only declarations and a support.
func supports(t *testing.T) (texts []string) {
	sources := []string{
		box + "(declare-const |a b| Bool) (declare-const |1st| Bool) (assert (xor a |a b| |1st| (< (- x) (/ (- y) 3))))",
		box + "(define-fun f ((u Real)) Real (let ((v (+ u 1))) (+ v v))) (assert (= a (< (f x) (abs (+ y 2)))))",
		box + "(assert (=> a (= x 1)))",
	}
	for seed := uint64(0); len(sources) < 30; seed++ {
		if c := generate.Model(seed, generate.Config{Reals: 3, Bools: 2, Atoms: 4}); !c.WeightBounds {
			c.Weight, c.Queries, c.Expectations = "", nil, nil
			sources = append(sources, c.Text())
		}
	}
	for _, source := range sources {
		texts = append(texts, written(t, convert.SMTLIB, parse(t, source)))
	}
	return texts
}

func output(t *testing.T, input, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func TestZ3ParsesTheSupport(t *testing.T) {
	if _, err := exec.LookPath("z3"); err != nil {
		t.Skip("z3 is not installed")
	}
	texts := supports(t)
	const check = "(check-sat)\n(reset)\n"
	out := output(t, strings.Join(texts, check)+check, "z3", "-in")
	if strings.ReplaceAll(out, "unsat", "sat") != strings.Repeat("sat\n", len(texts)) {
		t.Errorf("z3 answers\n%s", out)
	}
}

func TestWhatZ3PrintsReadsBack(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import z3").Run() != nil {
		t.Skip("python3-z3 is not installed")
	}
	texts := supports(t)
	for _, printer := range []string{"sexpr", "to_smt2"} {
		// A new context forgets the definitions, which z3 4.8 would print, unused, as define-funs-rec.
		program := "import sys, z3\nfor t in sys.stdin.read().split('\\0'): c = z3.Context(); s = z3.Solver(ctx=c); " +
			"s.add([a.translate(c) for a in z3.parse_smt2_string(t, ctx=z3.Context())]); s.check(); print(s." + printer + "(), end='\\0')"
		printed := strings.Split(output(t, strings.Join(texts, "\x00"), python, "-c", program), "\x00")
		for i, text := range texts {
			// z3 declares only the variables that it prints, and the others count too.
			back, m := printed[i], parse(t, printed[i])
			for _, v := range parse(t, text).Vars() {
				if m.Lookup(v.Name) == nil {
					back += "(declare-const |" + v.Name + "| " + v.Sort.String() + ")"
				}
			}
			if got, want := solve(t, back), solve(t, text); got != want || got == "refused" {
				t.Errorf("got %s from\n%s\nwant %s from\n%s", got, back, want, text)
			}
		}
	}
}
