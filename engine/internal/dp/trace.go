package dp

import (
	"fmt"
	"slices"

	"github.com/ortutor/ortutor/engine/internal/plot"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// maxDrawnStates is how many states of one stage a picture has room for.
const maxDrawnStates = 25

// noted is the move that a finished row names, or -1.
func (r *run) noted(w *row) int {
	return slices.IndexFunc(w.moves, func(m move) bool {
		if r.nodes != nil {
			return w.decision.String() == r.decisionName(m.decision)
		}
		return w.decision.Value().Equal(m.decision)
	})
}

func (r *run) outcome(m move) string {
	if r.nodes != nil {
		return "The best route takes the arc " + r.option(m.decision) + ", which counts " + r.t.Show(m.gain) + "."
	}
	return fmt.Sprintf("%s returns %s, and leads to state %s.", r.option(m.decision), r.t.Show(m.gain), r.stateName(m.to))
}

// traceBack reads the policy off the tables, from the starting state on.
func (r *run) traceBack(w *row) {
	for !r.bestOf(w.moves).IsNone() {
		m := w.moves[r.t.Pick(func() step.Ask {
			return step.Ask{Stage: "Trace", Prompt: fmt.Sprintf("%s, in state %s: which decision?", r.stages[w.stage].title, r.stateName(w.state)),
				Idea: "Each table already holds the best decision for each of its states.", Look: "Read the row of state " + r.stateName(w.state) + ".",
				Show: []*step.Grid{w.table.grid}, Marks: []sheet.Marked{{At: w.table.grid.Ref(w.line.Index, sheet.All), Mark: sheet.Best}}, Picture: r.picture(nil)}
		}, r.options(w, r.noted(w), r.outcome)...)]
		switch r.taken = append(r.taken, m); {
		case m.to.stage == end:
			return
		case m.to.share.Sign() != 0:
			tab := r.newTable(r.stages[m.to.stage].title+", between grid points", step.Shown, []state{m.to})
			r.fill(tab)
			w = tab.rows[0]
		default:
			if r.nodes == nil && !r.t.Hasty {
				r.askNextState(w, m)
			}
			w = r.tables[m.to.stage].rows[m.to.index]
		}
	}
}

func (r *run) askNextState(w *row, m move) {
	tab := r.tables[m.to.stage]
	options := make([]step.Option, len(tab.rows))
	for i, other := range tab.rows {
		j := step.Blocked("", "The decision does not lead to that state. Work out what it leaves.")
		if i == m.to.index {
			j = step.Rule(fmt.Sprintf("From state %s, %s leads to state %s.", r.stateName(w.state), r.option(m.decision), r.stateName(m.to)))
		} else if i == w.index {
			j = step.Blocked(sameState, "That is the state before the decision. Work out what the decision leaves.")
		}
		options[i] = step.Option{Label: other.line.Label, At: tab.grid.Ref(i, sheet.All), Mark: sheet.Best, Judge: step.Fixed(j)}
	}
	r.t.Quiz(func() step.Ask {
		return step.Ask{Stage: "Trace", Prompt: fmt.Sprintf("You took %s in state %s. Which state is next?", r.option(m.decision), r.stateName(w.state)),
			Idea: "The decision changes the state, and the next table is read at the new one.", Look: "Put the state and the decision into the rule above: " + r.notes(w.stage)[0],
			Minor: true, Show: []*step.Grid{tab.grid}, Notes: r.notes(w.stage), Picture: r.picture(nil)}
	}, options...)
}

func (r *run) point(s state) sheet.Point {
	if r.nodes != nil {
		return r.nodes.point(s)
	}
	return plot.P(float64(r.number(s.stage)), s.value.Float64())
}

// picture draws the states by stage, each with an arrow for every best decision found so far, and the trace over them.
func (r *run) picture(current *row) func() *sheet.Picture {
	if len(r.stages) > maxDrawnStates || slices.ContainsFunc(r.stages, func(s stage) bool { return s.states > maxDrawnStates }) {
		return nil
	}
	return func() *sheet.Picture {
		c := plot.New("Best decisions", "stage", "state")
		var dots []state
		for k, s := range r.stages[:len(r.stages)-1] {
			for i := range s.states {
				dots = append(dots, r.state(k, i))
			}
		}
		dots = append(dots, r.start)
		if r.nodes != nil {
			r.drawArcs(c, dots, current)
			dots = append(dots, r.nodes.finish())
		}
		for _, tab := range r.tables {
			for _, w := range tab.rows {
				if w.totals == nil || !w.decision.Known() {
					continue
				}
				for _, i := range r.tied(w, step.Own) {
					c.Add(sheet.Arrow, sheet.Helper, "", r.point(w.state), r.point(w.moves[i].to))
				}
			}
		}
		from := r.start
		for _, m := range r.taken {
			c.Add(sheet.Arrow, sheet.Path, "", r.point(from), r.point(m.to))
			from = m.to
		}
		xs, ys := []float64{r.point(state{stage: end}).X}, []float64(nil)
		for _, s := range dots {
			role, label := sheet.Subject, ""
			if current != nil && s.stage == current.stage && s.index == current.index {
				role = sheet.Current
			}
			if r.nodes != nil {
				label = r.stateName(s)
			}
			c.Add(sheet.Dot, role, label, r.point(s))
		}
		for _, shape := range c.Shapes {
			for _, p := range shape.Points {
				xs, ys = append(xs, p.X), append(ys, p.Y)
			}
		}
		plot.Fit(&c.X, 0.08, xs...)
		plot.Fit(&c.Y, 0.08, ys...)
		return c.Done()
	}
}

// drawArcs draws the network, with the costs of the arcs that are being weighed.
func (r *run) drawArcs(c *plot.Canvas, nodes []state, current *row) {
	c.Title, c.Bare = "The network", true
	for _, s := range nodes {
		for _, m := range r.moves(s, nil) {
			label := ""
			if current != nil && s.value.Equal(current.value) {
				label = m.gain.Plain()
			}
			c.Add(sheet.Line, sheet.Faint, label, r.point(s), r.point(m.to))
		}
	}
}
