package grade

import (
	"container/heap"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/ortutor/ortutor/engine/internal/source"
	"github.com/ortutor/ortutor/engine/internal/step"
)

// The effort, in cells and options looked at, after which the best explanation so far is taken.
const (
	effortPerSearch = 1_500_000
	effortPerSheet  = 12_000_000
	effortPerPlay   = 200
)

// marker finds the choices that explain one piece of work at the least cost.
type marker struct {
	ctx      context.Context
	prepared *step.Prepared
	work     *work
	answer   []source.Span
	kinds    []*step.Grid
	effort   int
}

const toTheEnd = math.MaxInt

func (m *marker) newPlay(by plan) *play {
	return &play{binder: newBinder(m.work), plan: by, kinds: m.kinds, ceiling: math.MaxInt, until: toTheEnd, window: math.MaxInt,
		keyed: map[string]int{}, settings: map[string]string{}, segments: []segment{{}}}
}

func (m *marker) run(p *play) step.Result {
	_, result := m.prepared.Play(m.ctx, p)
	if !p.stopped && result.Crash == "" && m.ctx.Err() == nil {
		result = step.Guard(func() step.Result {
			p.leftOver(m.kinds)
			p.judgeAnswer(m.answer, result)
			return result
		})
	}
	m.effort += p.effort + effortPerPlay
	return result
}

// explain follows the work unit by unit. Where one costs anything, it searches the choices just before it.
func (m *marker) explain() plan {
	var best plan
	for settled := 0; m.ctx.Err() == nil; {
		p := m.newPlay(best)
		p.until = -settled - 1
		m.run(p)
		n := len(p.segments) - 1
		if p.cost == p.segments[n].before && !p.stopped {
			break
		}
		found := m.search(p, n, max(0, n-1))
		if n > 1 && found.cost-p.segments[n].before >= 2*costSlip {
			found = m.search(found, n, max(0, n-5))
		}
		if best, settled = (plan{found.ways, found.plan.conventions}), n+1; !found.stopped {
			break
		}
	}
	return best
}

// search looks, cheapest first, for a plan that differs from the given play from one segment on,
// or in its conventions, and costs less up to the end of segment n.
func (m *marker) search(best *play, n, from int) *play {
	from = min(from, len(best.segments)-1)
	window, floor := best.segments[from].firstFork, best.segments[from].before
	queue := &candidates{}
	for _, conventions := range combinations(best.keyed, best.plan.conventions) {
		queue.add(candidate{plan: plan{slices.Clone(best.ways[:window]), conventions}})
	}
	limit := min(m.effort+effortPerSearch, effortPerSheet)
	for queue.Len() > 0 && m.effort < limit && m.ctx.Err() == nil && best.cost > floor {
		next := heap.Pop(queue).(candidate)
		if next.bound >= best.cost {
			break
		}
		p := m.newPlay(next.plan)
		p.until, p.ceiling, p.window = n, best.cost, len(next.ways)
		if m.run(p).Crash == "" && p.cost < best.cost {
			best = p
		}
		for i := len(next.ways); i < len(p.forks); i++ {
			for way, price := range p.forks[i].prices {
				if bound := p.forks[i].before + price; price != barred && way != p.ways[i] && bound < best.cost {
					queue.add(candidate{plan{append(p.ways[:i:i], way), next.conventions}, bound, next.turns + 1, 0})
					m.effort += i
				}
			}
		}
	}
	return best
}

// combinations lists every setting of the conventions, the current one first.
func combinations(sizes, current map[string]int) []map[string]int {
	all := []map[string]int{current}
	for _, key := range slices.Sorted(maps.Keys(sizes)) {
		for _, base := range all {
			for shift := 1; shift < sizes[key]; shift++ {
				other := map[string]int{}
				maps.Copy(other, base)
				other[key] = (base[key] + shift) % sizes[key]
				all = append(all, other)
			}
		}
	}
	return all
}

type candidate struct {
	plan
	bound int // it costs at least this
	turns int // how often it leaves the rule
	order int
}

type candidates struct {
	items []candidate
	added int
}

func (c *candidates) add(item candidate) {
	c.added++
	item.order = c.added
	heap.Push(c, item)
}

func (c *candidates) Len() int      { return len(c.items) }
func (c *candidates) Swap(i, j int) { c.items[i], c.items[j] = c.items[j], c.items[i] }
func (c *candidates) Push(x any)    { c.items = append(c.items, x.(candidate)) }

func (c *candidates) Pop() any {
	last := c.items[len(c.items)-1]
	c.items = c.items[:len(c.items)-1]
	return last
}

// Less puts first what may cost least, and then what is nearest to the rule.
func (c *candidates) Less(i, j int) bool {
	a, b := c.items[i], c.items[j]
	switch {
	case a.bound != b.bound:
		return a.bound < b.bound
	case a.turns != b.turns:
		return a.turns < b.turns
	}
	return a.order < b.order
}
