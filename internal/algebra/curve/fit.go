package curve

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value/twofold"
)

// ErrNoFit abandons a fit that does not converge.
var ErrNoFit = errors.New("a function is too rough to be fitted")

// Function evaluates a positive function, to about a relative tolerance. It serves one goroutine.
type Function func(x number, tolerance float64) Estimate

// Target is a function to fit.
type Target struct {
	From, To number
	Marks    []Mark
	Length   float64 // over which an exponent of the function may still change, however flat it looks
	Blur     float64 // how far rounding may have moved the places where it breaks
	Range    float64 // from 0, past which its values have lost their digits; 0 if there is none
	New      func() Function
	Heavy    bool   // its values are dear enough to share among cores
	Tail     number // the power that it follows far out, if that is known and not 0
	Opaque   bool   // its marks may not tell where it changes last, so a tail must pass its test, however far out
}

// horizon returns the distance from 0, on one side, within which the function may do something new.
func (t Target) horizon(side float64) float64 {
	const scales = 2
	horizon := 0.0
	for _, m := range t.Marks {
		if !math.IsInf(m.Scale, 0) {
			horizon = max(horizon, side*m.At.Hi+scales*m.Scale)
		}
	}
	return horizon*(1+1e-9) + scales*t.Length
}

// lengthOf returns the distance over which a·x² + b·x changes by about 1, or 0 if it is constant.
func lengthOf(a, b float64) float64 {
	if length := 1 / (math.Abs(b) + math.Sqrt(math.Abs(a))); length < farthest {
		return length
	}
	return 0
}

// Fitter makes curves.
type Fitter struct {
	Job *work.Job
	// Depth is how far below its peak a logarithm is fitted in full. The tolerance
	// grows from there, and some way further down a guess takes over, with an error of 100%.
	Depth float64
	// Stride scales the first piece, so that a second opinion has other nodes. It is near 1.
	Stride float64
	// Slack, unless it is 0, is the tolerance of a curve that is only to be integrated.
	Slack float64
}

// endless unwinds a fit that has met an infinite value.
type endless struct{}

func (endless) Error() string { return "a value is infinite" }

// Fit returns a curve, or nil if the interval is empty. It reports false if the function is infinite.
func (f Fitter) Fit(t Target) (c *Curve, finite bool) {
	err := work.Catch(func() { c = f.fit(t) })
	if _, infinite := errors.AsType[endless](err); infinite {
		return nil, false
	}
	work.Abandon(err)
	return c, true
}

func (f Fitter) fit(t Target) *Curve {
	if !t.From.Less(t.To) {
		return nil
	}
	marks := thinned(t.Marks, t.From, t.To)
	eval, workers := finiteOnly(t.New()), (*work.Job)(nil)
	evals := [2]Function{eval, eval}
	if t.Heavy {
		evals[1], workers = finiteOnly(t.New()), f.Job
	}
	s, ok := findSummit(workers, evals, marks, t.From, t.To)
	if !ok { // rounding has lost it
		work.Abandon(ErrNoFit)
	}
	var sides [2]*march
	workers.Each(2, func(i int) {
		evals := evals
		if t.Heavy && i == 1 {
			evals = [2]Function{finiteOnly(t.New()), finiteOnly(t.New())}
		}
		sides[i] = f.newMarch(evals, s, marks, []number{t.From, t.To}[i], float64(2*i-1))
		m := sides[i]
		m.horizon, m.blur, m.workers, m.isOpaque, m.tail = t.horizon(m.side), t.Blur, workers, t.Opaque, t.Tail
		m.sight = cmp.Or(t.Range, 1e80)
		m.run()
	})
	return assembled(sides, s, t)
}

func finiteOnly(f Function) Function {
	return func(x number, tolerance float64) Estimate {
		e := f(x, tolerance)
		if e.Diverges() {
			work.Abandon(endless{})
		}
		return e
	}
}

// landmark is a mark, with the value of the function there if it is a peak.
type landmark struct {
	Mark
	log number
}

// thinned returns the marks strictly between two places in rising order, without those that others stand for.
func thinned(marks []Mark, from, to number) []landmark {
	var all []Mark
	for _, m := range marks {
		if from.Less(m.At) && m.At.Less(to) && !same(m.At, from) && !same(m.At, to) {
			all = append(all, m)
		}
	}
	slices.SortFunc(all, func(a, b Mark) int { return a.At.Cmp(b.At) })
	var kept []landmark
	for _, m := range all {
		if n := len(kept); n > 0 {
			last := &kept[n-1].Mark
			gap, isSoft := m.At.Gap(last.At), m.Order >= Smooth && last.Order >= Smooth && m.Peak == last.Peak
			if same(m.At, last.At) || isSoft && gap < min(m.Scale, last.Scale)/2 {
				if last.Order, last.Peak = min(last.Order, m.Order), last.Peak || m.Peak; m.Scale > 0 && (last.Scale == 0 || m.Scale < last.Scale) {
					last.Scale = m.Scale
				}
				continue
			}
		}
		kept = append(kept, landmark{Mark: m})
	}
	return kept
}

// summit is the place from which a fit sets out.
type summit struct {
	at    number
	log   number
	scale float64
}

// findSummit probes the peaks, and climbs from the best. It has the function twice, for two goroutines.
func findSummit(workers *work.Job, evals [2]Function, marks []landmark, from, to number) (s summit, ok bool) {
	const rough = 1e-4
	s.log = nothing.Log
	span, f := to.Gap(from), evals[0]
	offer := func(own summit) {
		// On a plateau it takes the place nearest to 0. Were noise to choose, the summit would drift away along a chain.
		if gain := own.log.Gap(s.log); gain > 10*rough || gain > -10*rough && math.Abs(own.at.Hi) < math.Abs(s.at.Hi) || s.log.IsInf() && !own.log.IsInf() {
			s = own
		}
	}
	var peaks []*landmark
	for i := range marks {
		if marks[i].Peak {
			peaks = append(peaks, &marks[i])
		}
	}
	probes := make([]summit, len(peaks))
	workers.Each(min(2, len(peaks)), func(k int) {
		for i := k; i < len(peaks); i += 2 {
			m, scale := peaks[i], peaks[i].Scale/2
			if scale == 0 || scale > span/4 {
				scale = min(1, span/4)
			}
			x := m.At.Plus(min(scale, to.Gap(m.At)) / 1024) // beside it, since it may be a pole
			m.log = evals[k](x, rough).Log
			probes[i] = summit{x, m.log, scale}
		}
	})
	for _, own := range probes {
		offer(own)
	}
	if inset := min(1, span/2); s.log.IsInf() || from.Hi <= 0 && to.Hi >= 0 || math.Abs(s.at.Hi) > 1e3 {
		x := number{}
		if x.Gap(from) < inset {
			x = from.Plus(inset)
		} else if to.Gap(x) < inset {
			x = to.Plus(-inset)
		}
		x = x.Plus(inset / 1024)
		offer(summit{x, f(x, rough).Log, inset / 2})
	}
	if s.log.IsInf() {
		return s, false
	}
	return climb(func(x number) number { return f(x, rough).Log }, s, from, to), true
}

// climb goes uphill, and finds the scale there. It stays where it is if the hill has no top.
func climb(f func(number) number, s summit, from, to number) summit {
	const maxSteps, maxFreeSteps = 400, 48
	start, free, widened, gained := s, 0, 0, 0.0
	for range maxSteps {
		var gains, steps [2]float64
		var logs [2]number
		for i, room := range [2]float64{s.at.Gap(from), to.Gap(s.at)} {
			steps[i] = float64(2*i-1) * min(s.scale, room/2)
			logs[i] = f(s.at.Plus(steps[i]))
			gains[i] = logs[i].Gap(s.log)
		}
		best := 0
		if gains[1] > gains[0] {
			best = 1
		}
		switch step := math.Abs(steps[best]); {
		case s.scale < 1e-22*math.Abs(s.at.Hi):
			return s
		case gains[best] > 1, gains[best] > 0.1 && step == s.scale && math.Abs(gains[0]+gains[1]) < gains[best]/16: // or a straight slope
			// Halving the way to a pole gains the same each time.
			if step == s.scale && []number{from, to}[best].IsInf() || step < s.scale && math.Abs(gains[best]-gained) < 0.01 {
				if free++; free > maxFreeSteps {
					return start
				}
			}
			s, gained = summit{s.at.Plus(steps[best]), logs[best], 2 * step}, gains[best]
		case min(gains[0], gains[1]) < -8 && (gains[best] < -2 || step < s.scale || min(gains[0], gains[1]) < -64):
			s.scale, widened = s.scale/4, maxSteps
		case min(gains[0], gains[1]) > -0.02 && widened < 3 && s.scale < to.Gap(from)/8:
			s.scale, widened = s.scale*4, widened+1
		default:
			return s
		}
	}
	return s
}

// assembled joins what two marches have found.
func assembled(sides [2]*march, s summit, t Target) *Curve {
	c := &Curve{Mode: s.at, Scale: s.scale}
	shared, least, fitted := 0.0, math.Inf(1), 0.0
	for _, m := range sides {
		shared = max(shared, m.rel)
		for _, l := range m.legs {
			if l.excess != nil {
				least, fitted = min(least, slices.Min(l.excess)), max(fitted, min(l.err, Tolerance))
			}
		}
	}
	c.rel = min(maxError, shared+least+fitted)
	for _, m := range sides {
		m.describe(c)
	}
	for _, m := range sides {
		for i := range m.legs {
			l := &m.legs[i]
			if l.recordErrors(least, fitted); m.side < 0 {
				l.mirror()
			}
			c.pieces = append(c.pieces, l.piece)
		}
		if m.side < 0 {
			slices.Reverse(c.pieces)
		}
		c.marks = append(c.marks, m.marks(t.Marks)...)
	}
	c.marks = append(c.marks, Mark{At: s.at, Order: Smooth, Scale: 2 * s.scale, Peak: true})
	if len(sides[0].legs) > 0 && len(sides[1].legs) > 0 && sides[1].startOrder < Smooth {
		c.marks = append(c.marks, Mark{At: sides[1].start, Order: sides[1].startOrder})
	}
	return c
}

// describe widens the scale of c to the legs that are near its summit's level, and finds its detail among them.
func (m *march) describe(c *Curve) {
	const bulk, shallow = 2, 20
	for _, l := range m.legs {
		if l.excess == nil {
			continue
		}
		depth := min(math.Abs(l.level.Gap(m.summit.log)+l.values[1]), math.Abs(l.level.Gap(m.summit.log)+l.values[coarse-1]))
		if depth < bulk {
			c.Scale = max(c.Scale, l.to.Gap(m.summit.at)/8)
		}
		if width := math.Abs(2 * l.half); depth < shallow && (c.Detail.Scale == 0 || width < c.Detail.Scale) {
			c.Detail = Mark{At: along(m.side, l.from), Scale: width}
		}
	}
	// Legs that grow ever finer on from there, as towards a pole, can be told apart only if places count from their end.
	if n, end := len(m.legs), along(m.side, m.end); n > 0 {
		if gap := math.Abs(end.Gap(c.Detail.At)); gap < 16*c.Detail.Scale && m.end.Gap(m.legs[n-1].from) < max(1e-12*gap, 1e-30*c.Scale) {
			c.Detail.At = end
		}
	}
}

// recordErrors notes the errors of a leg beyond those that the whole curve has.
func (l *leg) recordErrors(least, fitted float64) {
	if l.excess == nil {
		return
	}
	own := 0.0
	if l.err > fitted {
		own = min(maxError, math.Expm1(l.err))
	}
	lowest := math.Inf(1)
	for i, e := range l.excess {
		l.excess[i] = min(maxError, e-least+own*(1+e))
		l.worst, lowest = max(l.worst, l.excess[i]), min(lowest, l.excess[i])
	}
	if l.worst < 1e-15 || l.worst < 1.25*lowest {
		return
	}
	l.doubts = make([]float64, len(l.excess))
	for i, e := range l.excess {
		l.doubts[i] = math.Log(max(e, 1e-30)) + chebyshev(l.coefs, lobatto[coarse][i])
	}
}

func (p *piece) mirror() {
	p.from, p.to, p.centre, p.half = p.to.Neg(), p.from.Neg(), p.centre.Neg(), -p.half
	for i := range p.poles {
		p.poles[i].at = p.poles[i].at.Neg()
	}
}

func along(side float64, x number) number { return twofold.Number{Hi: side * x.Hi, Lo: side * x.Lo} }
