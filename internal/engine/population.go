package engine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xsdd-go/xsdd/internal/base/source"
	"github.com/xsdd-go/xsdd/internal/base/work"
	"github.com/xsdd-go/xsdd/internal/ir/lower"
	"github.com/xsdd-go/xsdd/internal/population/lifted"
	"github.com/xsdd-go/xsdd/model"
)

const liftedName = "lifted"

// population is the compiled form of a model with populations: tables, or else its grounding.
type population struct {
	sizes []int64

	tables map[tableKey]*lifted.Table // of the model and of its own queries; nil if it is grounded
	ground *Compiled
	reason string // why it is grounded
}

// tableKey names the table of the model times a term, given evidence.
type tableKey struct{ times, given *model.Term }

// ownTables lists the tables that a model and its own queries need.
func ownTables(m *model.Model) []tableKey {
	keys := []tableKey{{}}
	for _, q := range m.Queries() {
		if key := (tableKey{given: q.Given}); !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
		keys = append(keys, tableKey{q.Term, q.Given})
	}
	return keys
}

// sizes returns the sizes of the populations for this call, given those of the compiled model or nil.
func (k call) sizes(m *model.Model, compiled []int64) []int64 {
	var sizes []int64
	var names []string
	for i, p := range m.Populations() {
		n, set := k.Sizes[p.Name]
		switch {
		case set:
		case compiled != nil:
			n = compiled[i]
		case p.Size < 0:
			work.Abandon(p.Pos.Errorf("the sort %s has no domain-size", source.Shorten(p.Name)))
		default:
			n = p.Size
		}
		if n < int64(len(p.Named)) {
			work.Abandon(p.Pos.Errorf("the size of %s is %d, which is smaller than its %d named members", source.Shorten(p.Name), n, len(p.Named)))
		} else if n > lifted.MaxSize {
			work.Abandon(p.Pos.Errorf("the size of %s is past the limit of %d", source.Shorten(p.Name), int64(lifted.MaxSize)))
		}
		sizes, names = append(sizes, n), append(names, p.Name)
	}
	for name := range k.Sizes {
		if !slices.Contains(names, name) {
			work.Abandon(fmt.Errorf("a size is given for %s, but the model has no such sort (its sorts: %s)", source.Shorten(name), strings.Join(names, ", ")))
		}
	}
	return sizes
}

// orGround calls lift, and returns why the model must be grounded instead, or nil.
func (c *Compiled) orGround(lift func()) error {
	err := work.Catch(lift)
	if _, outside := errors.AsType[lifted.NotLiftable](err); !outside || c.engine == liftedName {
		work.Abandon(err)
	}
	return err
}

func (c *Compiled) buildPopulation(k call) {
	p := &population{sizes: k.sizes(c.model, nil), reason: "grounded, since a ground engine was asked for"}
	c.population = p
	var obstacle error
	if c.engine == auto || c.engine == liftedName {
		tables := map[tableKey]*lifted.Table{}
		if obstacle = c.orGround(func() { tables[tableKey{}] = c.newTable(k, tableKey{}) }); obstacle == nil {
			p.tables = tables
			return
		}
		p.reason = "grounded, since " + strings.SplitN(obstacle.Error(), "\n", 2)[0]
	}
	p.ground = c.grounded(k, p.sizes, obstacle)
	c.warnings = p.ground.warnings
}

// grounded compiles the grounding of the model. If that is too large, the error is the obstacle to lifting it, if any.
func (c *Compiled) grounded(k call, sizes []int64, obstacle error) *Compiled {
	if p := c.population; p.ground != nil && slices.Equal(sizes, p.sizes) {
		return p.ground
	}
	ground := &Compiled{engine: strings.Replace(c.engine, liftedName, auto, 1)}
	err := work.Catch(func() { ground.model = lifted.NewGrounder(k.job, c.model, sizes).Ground() })
	if errors.Is(err, lifted.TooLarge{}) && obstacle != nil {
		err = fmt.Errorf("%w\nand it is too large to ground: %w", obstacle, err)
	}
	work.Abandon(err)
	k = ground.within(k)
	l := lower.New(k.job, ground.model)
	work.Abandon(named(work.Catch(func() { ground.build(k, l) }), ground.model))
	ground.warnings = ground.warn(k, l)
	return ground
}

// within returns k as a call on c, which another compiled model holds.
func (c *Compiled) within(k call) call {
	k.Engine, k.memo = c.engine, newMemo(&c.cache)
	return k
}

// groundTerms returns the grounding of the model at the sizes of this call, and a function that grounds terms for it.
func (c *Compiled) groundTerms(k call, obstacle error) (*Compiled, func(*model.Term) *model.Term) {
	sizes := k.sizes(c.model, c.population.sizes)
	if obstacle == nil && c.population.tables == nil && c.engine == auto {
		obstacle = errors.New(strings.TrimPrefix(c.population.reason, "grounded, since "))
	}
	ground := c.grounded(k, sizes, obstacle)
	g := lifted.NewGrounder(k.job, c.model, sizes)
	g.Reuse(ground.model)
	return ground, g.Term
}

func (c *Compiled) askPopulation(k call, queries []model.Query, given *model.Term) (result Result) {
	var obstacle error
	if c.population.tables != nil {
		if obstacle = c.orGround(func() { result = c.askLifted(k, queries, given) }); obstacle == nil {
			return result
		}
	}
	ground, term := c.groundTerms(k, obstacle)
	queries = slices.Clone(queries)
	for i := range queries {
		queries[i].Term, queries[i].Given = term(queries[i].Term), term(queries[i].Given)
	}
	return ground.ask(ground.within(k), queries, term(given))
}

func (c *Compiled) askLifted(k call, queries []model.Query, given *model.Term) Result {
	sizes := k.sizes(c.model, c.population.sizes)
	var totals work.Memo[tableKey, Value]
	total := func(key tableKey) Value {
		return totals.Get(key, func() Value {
			table := c.population.tables[key]
			if table == nil {
				table = c.newTable(k, key)
			}
			return table.Total(k.job, sizes, k.Exact)
		})
	}
	result := Result{Engine: liftedName, WMI: total(tableKey{}), Answers: make([]Value, len(queries))}
	k.job.Each(len(queries), func(i int) {
		q := queries[i]
		if result.WMI.IsZero() {
			work.Abandon(q.Pos.Errorf(noMass))
		}
		if q.Given == nil {
			q.Given = given
		} else if given != nil {
			q.Given = model.And(q.Given, given)
		}
		var ok bool
		if result.Answers[i], ok = total(tableKey{q.Term, q.Given}).Quo(total(tableKey{given: q.Given})); !ok {
			work.Abandon(q.Pos.Errorf(noEvidence))
		}
	})
	return result
}

func (c *Compiled) newTable(k call, key tableKey) *lifted.Table {
	return lifted.NewTable(k.job, k.cellSolver, c.model, key.times, key.given)
}

func (p *population) describe(info Info) Info {
	if p.tables == nil {
		info = p.ground.Info()
		for i := range info.Parts {
			info.Parts[i].Reason = p.reason + "; " + info.Parts[i].Reason
		}
		return info
	}
	worlds, cells := p.tables[tableKey{}].Size()
	info.Parts = []Part{{liftedName, "the model is in the two-variable fragment", info.Reals + info.Booleans, []Size{{"worlds", worlds}, {"cells", cells}}}}
	return info
}
