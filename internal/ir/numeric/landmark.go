package numeric

import (
	"math"

	"github.com/xsdd-go/xsdd/internal/base/wire"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/problem"
	"github.com/xsdd-go/xsdd/internal/value/tracked"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
	"github.com/xsdd-go/xsdd/symbolic"
)

// Landmark is a place where a weight may have a peak.
type Landmark struct {
	At       symbolic.Rat
	Scale    float64
	Declared bool // by a distribution
}

// Survey is what a weight does along the variable 0. Some places may lie outside the span that was asked for.
type Survey struct {
	Breaks    []symbolic.Rat // between which it is smooth, and has one sign
	Landmarks []Landmark
}

// Add surveys a weight. If it has other variables, only its parts that have none count.
func (s *Survey) Add(job *work.Job, w *problem.Weight, within Span) {
	v := surveyor{Survey: s, job: job, whole: w, within: within, seen: map[visit]bool{}}
	v.visit(w, breaks, false)
}

// role says what a zero of a part does to the whole.
type role uint8

const (
	shapes role = iota // it may make a peak
	breaks
)

type visit struct {
	id   wire.ID
	role role
}

type surveyor struct {
	*Survey
	job    *work.Job
	whole  *problem.Weight
	within Span
	seen   map[visit]bool
	probe  *Evaluator
	depth  work.Depth
}

func isAlong(w *problem.Weight) bool {
	vars := w.Vars()
	return len(vars) == 1 && vars[0] == 0
}

// visit notes the zeros of w and of its parts. Under a distribution that knows its peak, a linear part adds none.
func (s *surveyor) visit(w *problem.Weight, r role, known bool) {
	if w.Mask == 0 || s.seen[visit{w.ID, r}] {
		return
	}
	s.seen[visit{w.ID, r}] = true
	descend := func(arg *problem.Weight, r role) {
		work.Descend(&s.depth, func() bool { s.visit(arg, r, known); return true })
	}
	switch {
	case w.Kind == problem.Polynomial || w.Kind == problem.Sum:
		if _, linear := w.Linear(); isAlong(w) && (r == breaks || !known || !linear) {
			s.note(w, r)
		}
		r = shapes
	case w.Kind == problem.Exp:
		descend(problem.FromPoly(w.Poly), shapes)
	case w.Kind != problem.Apply:
	case w.Is(problem.Peaked):
		known = s.declare(w.Args[1], w.Args[2])
		descend(w.Args[0], r)
		return
	case w.Is(problem.Raise):
		descend(w.Args[0], breaks)
		descend(w.Args[1], shapes)
		return
	case w.Is(problem.ExpOf):
		r = shapes
	case w.Is(problem.LogOf):
		descend(problem.Add(w.Args[0], problem.Int(-1)), r)
		fallthrough
	default:
		r = breaks
	}
	for _, arg := range w.Args {
		descend(arg, r)
	}
}

func (s *surveyor) note(w *problem.Weight, r role) {
	roots, near := zeros(s.job, w, s.within)
	if r == breaks {
		s.Breaks = append(s.Breaks, roots...)
	} else {
		near = append(near, roots...)
	}
	for _, x := range near {
		if at := x.Float64(); s.within.Lo <= at && at <= s.within.Hi {
			s.Landmarks = append(s.Landmarks, Landmark{At: x, Scale: s.width(twofold.Near(x))})
		}
	}
}

// declare notes where the offset of a distribution is zero, and reports whether that is all that it does.
func (s *surveyor) declare(offset, scale *problem.Weight) bool {
	if !isAlong(offset) {
		return false
	}
	_, linear := offset.Linear()
	roots, _ := zeros(s.job, offset, s.within)
	for _, x := range roots {
		at, width := twofold.Near(x), math.NaN()
		if scale.Mask == 0 || isAlong(scale) {
			step := max(1e-9*math.Abs(at.Hi), 1e-200)
			if linear {
				step = max(step, 1)
			}
			rise, _ := Compile(offset, 0).Evaluator().Fine(tracked.Of(at.Plus(step))).Number()
			height, _ := Compile(scale, 0).Evaluator().Fine(tracked.Of(at)).Number()
			width = math.Abs(height.Hi * step / rise.Hi)
		}
		if !(width > 1/far && width < far) {
			width = s.width(at)
		}
		s.Landmarks = append(s.Landmarks, Landmark{x, width, true})
	}
	return linear
}

// width returns about the distance from x within which the logarithm of the whole changes by less than 1, or 0 if there is none.
func (s *surveyor) width(x twofold.Number) float64 {
	const factor, steps = 8, 40
	if !isAlong(s.whole) {
		return 0
	} else if s.probe == nil {
		s.probe = Compile(s.whole, 0).Evaluator()
	}
	level, _, _ := s.probe.Magnitude(1e-14, tracked.Of(x))
	// A bump on a pedestal changes the logarithm little, so a change counts once it stops growing too.
	change := func(h float64) (most float64) {
		for _, y := range []twofold.Number{x.Plus(h), x.Plus(-h)} {
			if log, _, _ := s.probe.Magnitude(1e-14, tracked.Of(y)); !log.IsInf() {
				most = max(most, math.Abs(log.Gap(level)))
			}
		}
		return most
	}
	if level.IsInf() {
		return 0
	}
	h := max(math.Abs(x.Hi), 1) * 1e-24
	for before := 0.0; h < far && h < s.within.Hi-s.within.Lo; h *= factor {
		s.job.Step(2)
		own := change(h)
		if own > 1 || before > 1e-12 && own < 1.5*before {
			break
		}
		if before = own; own < 1e-13 && h > math.Pow(factor, steps) {
			return 0
		}
	}
	return h / factor
}

// Degree returns the power of its variable that a weight follows far out, unless terms cancel. It reports false if that is none.
func Degree(w *problem.Weight) (degree symbolic.Rat, ok bool) {
	ok = true
	degree = problem.Memoised(nil, func(w *problem.Weight, self func(*problem.Weight) symbolic.Rat) (total symbolic.Rat) {
		switch {
		case w.Mask == 0 || w.IsSwitch() || w.Is(problem.Checked):
		case !w.HasExp:
			return symbolic.Int(int64(w.Degree))
		case w.Kind == problem.Product:
			for _, arg := range w.Args {
				total = total.Add(self(arg))
			}
		case w.Kind == problem.Sum:
			for i, arg := range w.Args {
				if own := self(arg); i == 0 || own.Cmp(total) > 0 {
					total = own
				}
			}
		case w.Kind == problem.Power:
			return self(w.Args[0]).Mul(symbolic.Int(int64(w.N)))
		case w.Is(problem.Peaked):
			return self(w.Args[0])
		case w.Is(problem.Raise):
			exponent, isConstant := w.Args[1].Constant()
			ok = ok && isConstant
			return self(w.Args[0]).Mul(exponent)
		default:
			ok = false
		}
		return total
	})(w)
	return degree, ok
}
