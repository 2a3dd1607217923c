package transport

import (
	"fmt"

	"github.com/ortutor/ortutor/engine/internal/step"
)

// askBalance returns the problem's own table, and the dummy's amount if there is one.
func (r *run) askBalance() (data *step.Grid, gap *step.Cell) {
	rows, columns := r.m, r.n
	var want int
	switch {
	case r.dummy == noLine:
	case r.isRow(r.dummy):
		rows, want = rows-1, 1
	default:
		columns, want = columns-1, 2
	}
	supply, demand := r.stock[:rows], r.stock[r.m:r.m+columns]
	data = r.t.Grid(step.Layout{Title: r.say("Costs", "Profits"), Corner: step.Column{Name: "to"}, Role: step.Shown,
		Columns: append(step.Columns(r.names[r.m:r.m+columns]...), step.Column{Name: "supply", Ruled: true})})
	for i := range rows {
		cells := data.Add(r.names[i]).Cells
		for j := range columns {
			cells[j].Set(step.Const(r.cost[r.at(i, j)]))
		}
		cells[columns].Set(step.Const(supply[i]))
	}
	last := data.Add("demand")
	last.Ruled = true
	for j, x := range demand {
		last.Cells[j].Set(step.Const(x))
	}
	sums := r.t.Grid(step.Layout{List: true, Role: step.Shown})
	offered := sums.Line("total supply").Is(step.Sum(step.Consts(supply)...), "sum", "Add the supplies of all the rows.")
	wanted := sums.Line("total demand").Is(step.Sum(step.Consts(demand)...), "sum", "Add the demands of all the columns.")
	ask := func(prompt string) func() step.Ask {
		return func() step.Ask {
			return step.Ask{Stage: "Balance", Prompt: prompt, Show: []*step.Grid{data, sums},
				Idea: "Every unit must leave a row and reach a column, so the two totals must be equal.",
				Look: fmt.Sprintf("Compare %s with %s. A dummy goes on the side that falls short.", offered, wanted)}
		}
	}
	r.t.Fill(minor(ask("Add up the supplies and the demands.")), offered, wanted)

	reasons := []string{"Supply equals demand, so the table is ready.",
		"Demand exceeds supply. A dummy row, at 0 a unit, supplies what will not be delivered.",
		"Supply exceeds demand. A dummy column, at 0 a unit, takes what stays at home."}
	var options []step.Option
	for k, label := range []string{"balanced", "add a dummy row", "add a dummy column"} {
		j := step.Blocked("", "That would move the totals further apart. Add the margins again, and compare them.")
		if k == want {
			j = step.Rule(reasons[k])
		} else if k == 0 {
			j = step.Blocked(missesImbalance, "The supplies and the demands do not add up to the same, so no plan could use up every line.")
		}
		options = append(options, step.Option{Label: label, Judge: step.Fixed(j)})
	}
	if r.t.Quiz(ask("Is the problem balanced?"), options...); r.dummy != noLine {
		more, less := offered, wanted
		if want == 1 {
			more, less = wanted, offered
		}
		gap = sums.Line("dummy").Is(step.F("a - b", more, less), "dummy", "The dummy makes up the difference between the totals.")
		r.t.Fill(minor(ask("How much does the dummy need?")), gap)
	}
	return data, gap
}

func minor(ask func() step.Ask) func() step.Ask {
	return func() step.Ask { a := ask(); a.Minor = true; return a }
}
