package convex

import (
	"slices"
	"sync"

	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/value"
	"github.com/xsdd-go/xsdd/symbolic"
)

const (
	facesPerRound = 4096
	facesPerTask  = 8
	// facesPerShare is how many faces of one level each share gets at least.
	facesPerShare = 16
)

// descent integrates by the faces of a polytope, a dimension at a time (Bruns and Ichim 2021).
//
// A face is the union of the pyramids from one of its vertices over the facets that miss it. With
// S = Σ (k+|α|)!/α! · ξ^α · ∫x^α over a face of dimension k, that of a pyramid is its base's, times the
// height, over 1 - apex·ξ. So the integral is a sum over the faces of any one level, each with
// a series of coefficients, and a face that many chains reach is taken once. All the numbers are positive.
type descent[T number[T]] struct {
	*lattice
	job   *work.Job
	share Share
	arithmetic[T]
	batch

	coordinates [][]coordinate[T] // by vertex
	live        []uint64          // the fields of those
	views       sync.Pool
	alike       *likeness // nil if faces are not compared

	total     T
	roundings int // the most that any product has been through
}

// node is a face with what it owes: the sum of some heights times the series of the faces above.
type node[T number[T]] struct {
	*face
	links []link[T]
}

type link[T number[T]] struct {
	height T
	series series[T]
}

// outcome is what one face comes to: a value if it is a simplex, and otherwise some of its facets.
type outcome[T number[T]] struct {
	value  T
	facets []facet[T]
}

type facet[T number[T]] struct {
	identity
	face
	link[T]
}

// byFaces integrates a polynomial over a lattice.
func byFaces(job *work.Job, l *lattice, p symbolic.Poly, o Options) value.Value {
	// From the least of each coordinate on, all are positive, and many are 0.
	origin, moved := make([]symbolic.Rat, l.dim), map[int]symbolic.Linear{}
	for _, i := range p.Vars() {
		for v, vertex := range l.vertices {
			if x := vertex[i+1].Quo(vertex[0]); v == 0 || x.Cmp(origin[i]) < 0 {
				origin[i] = x
			}
		}
		if job.Step(len(l.vertices) / 8); !origin[i].IsZero() {
			moved[i] = symbolic.Linear{Terms: symbolic.Variable(i).Terms, Const: origin[i]}
		}
	}
	var sum value.Value
	for _, b := range batches(job, p.Substitute(moved), l.dim) {
		var own value.Value
		if o.Exact {
			total, _ := descend(job, l, b, origin, o.Share, exact)
			own = value.Of(total)
		} else {
			total, roundings := descend(job, l, b, origin, o.Share, floating)
			own = value.Near(total.Wide().Widen(total.Wide().Mul(symbolic.Int(int64(roundings + roundings/64)).Float(0).Shift(-63))))
		}
		sum = sum.Add(own.Mul(value.Of(symbolic.Int(int64(b.sign)))))
	}
	return sum.Mul(value.Of(value.Factorial(l.dim).Inv()))
}

func descend[T number[T]](job *work.Job, l *lattice, b batch, origin []symbolic.Rat, share Share, a arithmetic[T]) (total T, roundings int) {
	d := &descent[T]{lattice: l, job: job, share: share, arithmetic: a, batch: b, live: make([]uint64, len(l.points))}
	d.views.New = func() any { return l.newView() }
	d.coordinates = make([][]coordinate[T], len(l.points))
	for v, vertex := range l.vertices {
		for _, f := range b.fields {
			if x := vertex[f.variable+1].Quo(vertex[0]).Sub(origin[f.variable]); !x.IsZero() {
				d.coordinates[v], d.live[v] = append(d.coordinates[v], coordinate[T]{f, d.of(x)}), d.live[v]|f.mask
			}
		}
		job.Step(len(b.fields) / 2)
	}
	whole, own := &face{candidates: make([]int32, len(l.planes))}, link[T]{height: d.of(symbolic.Int(1))}
	for h := range whole.candidates {
		whole.candidates[h] = int32(h)
	}
	for _, x := range b.terms {
		own.series = append(own.series, term[T]{x.key, d.of(x.coef)})
	}
	if len(b.fields) == 0 {
		d.alike = newLikeness(job, l)
	}
	for level := []node[T]{{whole, []link[T]{own}}}; len(level) > 0; {
		level = d.below(d.mine(d.merged(level)))
	}
	if d.share.Index > 0 {
		return *new(T), 0
	}
	// Each level takes a few for the height, and each unit of degree is lowered once.
	return d.total, d.roundings + (l.dim+1)*(len(b.fields)+10) + b.degree*(len(b.fields)+2)
}

func (d *descent[T]) of(x symbolic.Rat) T {
	r := x.Big()
	return d.ratio(r.Num(), r.Denom())
}

// mine returns the request's share of the first level that is long enough. All before that is the first share's.
func (d *descent[T]) mine(level []node[T]) []node[T] {
	s := d.share
	if s.Of <= 1 || len(level) < facesPerShare*s.Of {
		return level
	}
	if d.share = (Share{}); s.Index > 0 {
		d.total = *new(T)
	}
	return level[len(level)*s.Index/s.Of : len(level)*(s.Index+1)/s.Of]
}

// each calls f with every node of a list, open in a view.
func (d *descent[T]) each(nodes []node[T], f func(i int, w *view)) {
	size := min(facesPerTask, 1+len(nodes)/64)
	d.job.Each((len(nodes)+size-1)/size, func(k int) {
		w := d.views.Get().(*view)
		for i := k * size; i < min((k+1)*size, len(nodes)); i++ {
			w.open(nodes[i].face)
			f(i, w)
			d.job.Step(w.steps)
		}
		d.views.Put(w)
	})
}

// below returns the next level, and adds the simplices of this one to the total.
func (d *descent[T]) below(level []node[T]) (next []node[T]) {
	places, links := map[identity]int{}, 0
	outcomes := make([]outcome[T], min(len(level), facesPerRound))
	for round := range slices.Chunk(level, facesPerRound) {
		d.each(round, func(i int, w *view) { outcomes[i] = d.visit(w, round[i]) })
		var sum T
		for i, o := range outcomes[:len(round)] {
			sum, links = sum.Add(o.value), max(links, len(round[i].links))
			if steps := d.cost(sum) / 64; steps > 0 {
				d.job.Step(steps)
			}
			for _, f := range o.facets {
				place, known := places[f.identity]
				if !known {
					place, next = len(next), append(next, node[T]{face: new(f.face)})
					places[f.identity] = place
				}
				next[place].links = append(next[place].links, f.link)
			}
		}
		clear(round)
		d.total, d.roundings = d.total.Add(sum), d.roundings+1
	}
	d.roundings += links + len(outcomes)
	return next
}

func (d *descent[T]) visit(w *view, n node[T]) (o outcome[T]) {
	var live uint64
	if len(d.fields) > 0 {
		for v := range w.vertices.All() {
			live |= d.live[v]
		}
	}
	var own series[T]
	for _, l := range n.links {
		if own = own.plus(l.height, l.series, live); len(own) > 0 {
			w.steps += (len(l.series) + 2*len(own)*d.cost(own[0].coef)) / 64
		}
	}
	if len(own) == 0 {
		return o
	} else if w.size == w.dim+1 {
		return outcome[T]{value: d.simplex(w, own)}
	}
	apex, candidates := w.apex(), slices.Clone(w.facets)
	own = own.lowered(d.job, d.cost, d.coordinates[apex])
	var opposite []int32
	for k, h := range w.facets {
		if !w.facet(k).Has(apex) {
			opposite, o.facets = append(opposite, h), append(o.facets, facet[T]{identity: w.identify(w.facet(k)), face: face{n.face, h, candidates}})
		}
	}
	w.restrict(opposite)
	for i := range o.facets {
		o.facets[i].link = link[T]{d.ratio(w.height(i, apex)), own}
	}
	w.steps += len(opposite)
	return o
}

// simplex follows the one chain of a simplex to its end.
func (d *descent[T]) simplex(w *view, own series[T]) (value T) {
	missed := make([]int, len(w.facets)) // by each facet
	live := make([]uint64, len(missed)+1)
	for k := range missed {
		for v := range w.vertices.All() {
			if !w.facet(k).Has(v) {
				missed[k] = v
			}
		}
		live[k+1] = live[k] | d.live[missed[k]]
	}
	w.restrict(slices.Clone(w.facets))
	for k, v := range slices.Backward(missed) {
		if own = own.lowered(d.job, d.cost, d.coordinates[v]); k == 0 {
			break
		}
		if height := d.ratio(w.height(k, v)); len(own) == 1 && own[0].key == 0 {
			own[0].coef = own[0].coef.Mul(height)
		} else {
			own = series[T](nil).plus(height, own, live[k])
		}
		w.eliminate()
	}
	if len(own) > 0 && own[len(own)-1].key == 0 {
		value = own[len(own)-1].coef
	}
	return value
}
