package curve

import (
	"math"
	"slices"
	"time"

	"github.com/xsdd-go/xsdd/internal/base/work"
)

const (
	maxPieces = 3000 // on one side of a curve
	// reach is how many times its own scale a piece may be long, and still have nodes that see a mark.
	reach = 8
	// maxLeap is how many times wider a piece may be than what lies just behind it, so that its first node still sees that.
	maxLeap = 1e8
	// margin is how far below the fitter's depth a fit goes on.
	margin = 40
	// approach is the share of the way to a difficult end that a piece covers.
	approach = 0.64
	// sliver is the share of the scale from which on the way left to a difficult end counts as depth.
	sliver = 1e-3
	// finest is the least width of a piece, relative to its place. One that narrow is kept with whatever error it has.
	finest = 1e-21
)

// march fits one side of a function, piece by piece from its summit outwards. It sees the left side in a mirror.
type march struct {
	Fitter
	f          [2]Function // the same, for two goroutines
	workers    *work.Job   // nil if its values are too cheap to share
	took       time.Duration
	side       float64
	summit     summit
	start, end number
	startOrder float64
	first      float64 // the width of the first piece
	horizon    float64
	sight      float64 // how far out a tail is tested
	blur       float64
	tail       number
	isOpaque   bool
	ahead      []landmark

	legs   []leg
	broken *number // the last sharp break that it has passed, or nil
	misses int     // attempts that reached to the end, and failed
	rel    float64
}

// leg is a piece with what its fit has shown.
type leg struct {
	piece
	order  float64   // of the break at its end
	err    float64   // of the fit
	excess []float64 // of the values at the coarse nodes; nil in a tail
	values []float64 // of the logarithm there, without the level
}

func (f Fitter) newMarch(evals [2]Function, s summit, marks []landmark, end number, side float64) *march {
	m := &march{Fitter: f, side: side, summit: s, start: s.at, end: along(side, end), startOrder: Smooth}
	for i, eval := range evals {
		m.f[i] = func(x number, tolerance float64) Estimate { return eval(along(side, x), tolerance) }
	}
	// A break near the summit is a better place to set out from.
	nearest := 2 * s.scale
	for _, mark := range marks {
		if gap := math.Abs(mark.At.Gap(s.at)); mark.Order <= sharpOrder && gap < nearest {
			m.start, m.startOrder, nearest = mark.At, mark.Order, gap
		}
	}
	m.first = 4 * s.scale * f.Stride
	for _, mark := range marks {
		if mark.Scale > 0 {
			m.first = min(m.first, maxLeap*max(mark.Scale, math.Abs(mark.At.Gap(m.start))))
		}
	}
	m.start, m.summit.at = along(side, m.start), along(side, s.at)
	for _, mark := range marks {
		if mark.At = along(side, mark.At); m.start.Less(mark.At) {
			m.ahead = append(m.ahead, mark)
		}
	}
	if side < 0 {
		slices.Reverse(m.ahead)
	}
	return m
}

// depthOf returns how far a logarithm at x is from that of the summit, or less if the distance makes up for that.
func (m *march) depthOf(log, x number) float64 {
	gap := m.summit.log.Gap(log)
	if left := m.end.Gap(x); m.misses > 1 && left < m.summit.scale*sliver { // what lies so near an end holds little
		return max(0, gap-math.Log(max(left, 1/farthest)/(m.summit.scale*sliver)))
	} else if gap < 0 {
		return -gap
	}
	return max(0, gap-math.Log1p(math.Abs(x.Gap(m.summit.at))/m.summit.scale))
}

// tolerance grows more slowly than the function falls, so that what is deep stays negligible with its error.
func (m *march) tolerance(depth float64) float64 {
	usual := max(Tolerance, m.Slack)
	return max(usual, Tolerance*depth/32, min(usual*math.Exp(min(depth-m.Depth, 200)/2), 1e-6*depth))
}

func (m *march) run() {
	from, order, width := m.start, m.startOrder, m.first
	depth, failures, earlier := 0.0, 0, math.Inf(1)
	for from.Less(m.end) {
		if m.Job.Step(8); len(m.legs) > maxPieces {
			work.Abandon(ErrNoFit)
		}
		if order <= sharpOrder {
			m.broken = new(from)
		}
		least := max(finest*math.Abs(from.Hi), 1/farthest)
		// An end that no power fits, like that of a lognormal, is neared in even ratios and tried only now and then.
		isShy := m.misses > 1 && len(m.legs)%3 > 0 && width > approach*m.end.Gap(from)
		if isShy {
			width = approach * m.end.Gap(from)
		}
		to, toOrder := m.limit(from, max(width, least), failures > 0 || isShy)
		width = to.Gap(from)
		l, allowed := m.attempt(from, to, order < Smooth, toOrder < Smooth, depth)
		// Noise in the values does not go away with the width, and their own error covers it.
		isNoise := failures > 0 && l.err > earlier/3 && l.err < 2*(m.rel+l.worst)
		if !(l.err <= allowed) && !isNoise && width > 1.5*least {
			if failures, earlier = failures+1, l.err; to == m.end {
				m.misses++
			}
			if width /= 2; l.err > 1e-2 || failures > 2 {
				width /= float64(min(failures+1, 16))
			}
			continue
		}
		if l.err > max(allowed, 1e-4) && l.coefs != nil { // the series says little of what lies between its nodes
			between := 4 * (slices.Max(l.values) - slices.Min(l.values))
			if isNoise && l.err < 0.05 { // as at the corner where a guess takes over
				between = min(between, 32*l.err)
			}
			l.err += between
		}
		if l.order, l.worst = toOrder, 0; l.coefs == nil {
			l = m.bridge(from, to, toOrder)
		}
		m.legs, from, order = append(m.legs, l), to, toOrder
		for len(m.ahead) > 0 && !from.Less(m.ahead[0].At) {
			m.ahead = m.ahead[1:]
		}
		depth = m.depthOf(l.level.Plus(l.values[coarse]), from)
		if from.Less(m.end) && m.finish(depth) {
			return
		}
		width, failures, earlier = m.stride(&l, depth, failures > 0), 0, math.Inf(1)
	}
}

// bridge returns a leg for a sliver on which rounding leaves the function without values.
func (m *march) bridge(from, to number, order float64) leg {
	l := leg{piece: piece{from: from, to: to, level: m.summit.log, centre: from, half: 1, coefs: []float64{0}, worst: 1}, order: order, values: make([]float64, coarse+1)}
	if n := len(m.legs); n > 0 {
		l.level = m.legs[n-1].level.Plus(m.legs[n-1].values[coarse])
	}
	return l
}

// stride returns the width to try after a leg.
func (m *march) stride(l *leg, depth float64, afterFailure bool) float64 {
	width := l.to.Gap(l.from)
	before := &m.legs[max(0, len(m.legs)-2)]
	growth := math.Pow(26/float64(len(l.coefs)), 1.5)
	// Where a wider leg has been no harder, as in a tail with no scale of its own, the next can outgrow it likewise.
	// One that rises would then be marked as a peak, and draw the summits of later fits outwards.
	if trend := width / before.to.Gap(before.from); trend > 1 && len(l.coefs) <= len(before.coefs)+2 && l.values[coarse] < l.values[0] {
		growth *= min(trend, 2)
	}
	if growth = max(0.8, min(4, growth)); afterFailure {
		growth = min(growth, 1.5)
	}
	if l.order < Smooth { // the break has cut it short
		width = min(max(width, before.to.Gap(before.from)/2, m.summit.scale), maxLeap*width)
	}
	// Rounding grows with the range of the logarithm.
	slope := math.Abs(l.values[coarse]-l.values[coarse-2]) / (fractions[coarse][2] * l.to.Gap(l.from))
	return min(width*growth, max(l.to.Gap(l.from)/2, (60+m.tolerance(depth)/Tolerance+depth/2)/slope))
}

// limit returns where a piece of about some width ends, and the order of the break there.
func (m *march) limit(from number, width float64, afterFailure bool) (to number, order float64) {
	stretch := 1.3
	if afterFailure {
		stretch = 1
	}
	to, order = from.Plus(width), Smooth
	if m.end.Gap(from) <= stretch*width {
		to, order = m.end, 0
	}
	best, bestScore := -1, math.Inf(1)
	for i, mark := range m.ahead {
		gap := mark.At.Gap(from)
		if gap > max(to.Gap(from), stretch*width) || gap >= to.Gap(from) && mark.Order > sharpOrder {
			break
		}
		if mark.Order <= sharpOrder {
			to, order = mark.At, mark.Order
			break
		}
		if most := max(reach*mark.Scale, finest*math.Abs(mark.At.Hi)); mark.Scale > 0 && to.Gap(from) > most {
			to, order = from.Plus(max(most, gap-max(most/2, gap/maxLeap))), Smooth
			stretch, width = 1, to.Gap(from)
		}
		// After a failure, the roughest break is the likeliest cause.
		if score := mark.Order - gap/width; afterFailure && mark.Order < 12 && gap > width/16 && score < bestScore {
			best, bestScore = i, score
		}
	}
	if best >= 0 && m.ahead[best].At.Less(to) {
		return m.ahead[best].At, m.ahead[best].Order
	}
	return to, order
}

// finalAscent returns the first of the legs that rise without a break into a tail with no top, or the number of legs.
// They hold no peak. A mark there would draw the summit of the next fit outwards, and leave what matters to a guess.
func (m *march) finalAscent() int {
	n := len(m.legs)
	if n == 0 || m.legs[n-1].excess != nil || !m.end.IsInf() || !math.IsInf(m.legs[n-1].top, 1) {
		return n
	}
	for n--; n > 0 && m.legs[n-1].order >= Smooth && slices.IsSorted(m.legs[n-1].values); {
		n--
	}
	return n
}

// marks returns those of the legs, out of the mirror. The given ones are those of the target.
func (m *march) marks(given []Mark) (marks []Mark) {
	ascent := m.finalAscent()
	for i := range m.legs {
		l := &m.legs[i]
		at, width := l.to, math.Abs(2*l.half)
		if m.side < 0 {
			at = l.from
		}
		switch {
		case at.IsInf():
		case i+1 == len(m.legs) && l.excess == nil:
			order := float64(Smooth)
			for _, mark := range given {
				if same(mark.At, at) {
					order = min(order, mark.Order)
				}
			}
			marks = append(marks, Mark{At: at, Order: min(max(order, sharpOrder+1), Smooth-1)})
		case i+1 == len(m.legs):
			marks = append(marks, Mark{At: at, Order: max(l.poles[1].power, 0), Peak: l.poles[1].power < 1.5})
		case l.order <= sharpOrder:
			marks = append(marks, Mark{At: at, Order: l.order})
		default:
			marks = append(marks, Mark{At: at, Order: l.order, Scale: max(width, math.Abs(2*m.legs[i+1].half))})
		}
		if l.excess == nil {
			continue
		}
		// A rise or a hollow shows that more than one thing makes up the function.
		v := l.values
		if top := slices.Index(v, slices.Max(v)); top > 0 && v[top]-v[0] > 1 && i < ascent || v[0]+v[coarse]-2*v[coarse/2] > 1 && l.poles[1].power >= 0 {
			place := l.centre.Plus(l.half * lobatto[coarse][max(top, coarse/2)] * 0.99)
			marks = append(marks, Mark{At: place, Order: Smooth, Scale: width, Peak: true})
		}
	}
	return marks
}
