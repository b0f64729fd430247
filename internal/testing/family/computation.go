package family

import (
	"fmt"
	"strings"
)

// Computation is a model of n steps in several spellings, which all have the same answers.
type Computation struct {
	Name      string
	Sizes     []int
	Spellings []string
	Generate  func(n int, spelling string) string
}

// The ways to write a step.
const (
	Functions  = "define-fun"
	Equalities = "equalities"
	Lets       = "let"
	Inline     = "inline"
)

// Computations returns models that are written as steps.
func Computations() []Computation {
	steps := []string{Functions, Equalities, Lets, Inline}
	return []Computation{
		{"largest-below", []int{10, 100, 1000}, append([]string{"and", "n-ary"}, steps...), largestBelow},
		{"largest-mean", []int{16, 18, 20, 21, 22, 50, 100}, append([]string{"n-ary"}, steps...), largestMean},
		{"queue", []int{5, 10, 15, 20, 25, 30}, append([]string{"ite"}, steps...), queue},
		{"stages", []int{5, 10, 20, 40}, steps, stages},
	}
}

// program writes a model one step at a time.
type program struct {
	spelling       string
	commands, lets strings.Builder
	densities      []string
	names, open    int
}

func (s *program) name() string {
	s.names++
	return fmt.Sprint("v", s.names)
}

func (s *program) uniform(low, high int) string {
	x := s.name()
	fmt.Fprintf(&s.commands, "(declare-const %s Real)\n", x)
	s.densities = append(s.densities, fmt.Sprintf("(uniform %s %d %d)", x, low, high))
	return x
}

// step returns what stands for a term in later ones.
func (s *program) step(format string, args ...any) string {
	term := fmt.Sprintf(format, args...)
	if s.spelling == Inline {
		return term
	}
	x := s.name()
	switch s.spelling {
	case Equalities:
		fmt.Fprintf(&s.commands, "(declare-const %s Real) (assert (= %[1]s %s))\n", x, term)
	case Lets:
		fmt.Fprintf(&s.lets, "(let ((%s %s)) ", x, term)
		s.open++
	default:
		fmt.Fprintf(&s.commands, "(define-fun %s () Real %s)\n", x, term)
	}
	return x
}

// asking returns the model with one query or expectation.
func (s *program) asking(command, term string) string {
	return fmt.Sprintf("%s(weight (* 1 %s))\n(%s %s%s%s)\n", &s.commands, strings.Join(s.densities, " "), command, &s.lets, term, strings.Repeat(")", s.open))
}

func (s *program) sample(n int) (xs []string) {
	for i := range n {
		xs = append(xs, s.uniform(i%3, 20+i%7))
	}
	return xs
}

func (s *program) largest(xs []string) string {
	if s.spelling == "n-ary" {
		return "(max " + strings.Join(xs, " ") + ")"
	}
	largest := xs[0]
	for _, x := range xs[1:] {
		largest = s.step("(max %s %s)", largest, x)
	}
	return largest
}

func largestBelow(n int, spelling string) string {
	s := &program{spelling: spelling}
	xs := s.sample(n)
	if spelling == "and" {
		return s.asking("query", "(and (<= "+strings.Join(xs, " 22) (<= ")+" 22))")
	}
	return s.asking("query", "(<= "+s.largest(xs)+" 22)")
}

func largestMean(n int, spelling string) string {
	s := &program{spelling: spelling}
	return s.asking("expect", s.largest(s.sample(n)))
}

func queue(n int, spelling string) string {
	s, wait := &program{spelling: spelling}, "0"
	for range n {
		if left := fmt.Sprintf("(- (+ %s %s) %s)", wait, s.uniform(2, 5), s.uniform(1, 7)); spelling == "ite" {
			wait = s.step("(ite (> %s 0) %[1]s 0)", left)
		} else {
			wait = s.step("(max 0 %s)", left)
		}
	}
	return s.asking("expect", wait)
}

// stages is a project in which each stage waits for two tasks. Inline, the start of a stage is written once.
func stages(n int, spelling string) string {
	s, end := &program{spelling: spelling}, "0"
	for i := range n {
		if a, b := s.uniform(1, 4+i%3), s.uniform(2, 5); spelling == Inline {
			end = s.step("(+ %s (max %s %s))", end, a, b)
		} else {
			end = s.step("(max (+ %s %s) (+ %[1]s %[3]s))", end, a, b)
		}
	}
	return s.asking("query", fmt.Sprintf("(<= %s %d)", end, 4*n))
}
