package lp

import (
	"fmt"
	"slices"

	"github.com/ortutor/ortutor/engine/internal/number"
	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// The mistakes of the primal method's choices.
const (
	WrongSign     = "the min rule on a max"
	SkipsZero     = "skips a zero ratio"
	NegativeRatio = "negative ratio"
	InvertedRatio = "inverted ratio"
)

// PrimalMistakes lists the mistakes that Primal diagnoses, and more.
func PrimalMistakes(more ...string) []string {
	return append(PivotMistakes(WrongSign, SkipsZero, NegativeRatio, InvertedRatio, step.StopsEarly), more...)
}

// Ending is where a run of pivots stopped.
type Ending struct {
	*Tableau
	Status sheet.Status // Optimal, Unbounded, Infeasible or Stopped
	Ray    int          // if Unbounded, the column that can grow for ever
}

// Entry restricts the entering column. Its zero value allows all.
type Entry struct {
	// Bar says why column j may not enter, or is "". Mistake names the choice of such a column.
	Bar     func(t *Tableau, j int) string
	Mistake string
	// Enough ends the run as optimal, if the student likes, before the objective row says so.
	Enough func(t *Tableau, tr step.Track) bool
}

// primal is the state of the primal method between pivots.
type primal struct {
	*Tableau
	Entry
	rule    Rule
	cycling bool
}

// Primal pivots from a feasible tableau until no column improves it. Ties go to the leftmost column and the top row.
// It changes to Bland's rule when a basis repeats. The rule never brings an artificial back.
func (t *Tableau) Primal(entry Entry) Ending {
	p, seen := primal{t, entry, t.Rule, false}, map[string]bool{}
	for {
		if key := fmt.Sprint(slices.Sorted(slices.Values(p.Basis))); seen[key] {
			p.rule, p.cycling = Bland, true
		} else {
			seen[key] = true
		}
		column := p.pickColumn()
		if column < 0 {
			return Ending{p.Tableau, sheet.Optimal, -1}
		}
		if p.Spent() {
			return Ending{p.Tableau, sheet.Stopped, -1}
		}
		row := p.pickRow(column)
		if row < 0 && p.Decide(func(tr step.Track) bool { return p.Gain(column, tr).IsZero() && p.entering(tr) < 0 }) {
			return Ending{p.Tableau, sheet.Optimal, -1}
		} else if row < 0 {
			return Ending{p.Tableau, sheet.Unbounded, column}
		}
		if p.Sign(row, p.N(), step.Own) > 0 && p.silent {
			clear(seen) // the objective moves, so no earlier basis can come back
		}
		p.Tableau = p.Pivot(row, column)
	}
}

func (p primal) barred(j int) string {
	if p.Bar == nil {
		return ""
	}
	return p.Bar(p.Tableau, j)
}

// merit is what the rule ranks an improving column by.
func (p primal) merit(j int, tr step.Track) number.Number {
	switch p.rule {
	case Bland:
		return number.Int(-j)
	case Greatest:
		i := p.leaving(j, tr)
		if i < 0 {
			return number.Inf
		}
		return p.Gain(j, tr).Mul(p.ratio(i, j, tr))
	}
	return p.Gain(j, tr)
}

// entering is the rule's column, or -1 if none improves.
func (p primal) entering(tr step.Track) int {
	best, most := -1, number.Zero
	for j, c := range p.Columns {
		if p.Sign(p.M(), j, tr) != p.improving() || c.Kind == Artificial || p.RowOf(j) >= 0 || p.barred(j) != "" {
			continue
		}
		if merit := p.merit(j, tr); best < 0 || most.Less(merit) {
			best, most = j, merit
		}
	}
	return best
}

// ratio is how far column j can rise before row i's variable reaches 0, or None if it never does.
func (t *Tableau) ratio(i, j int, tr step.Track) number.Number {
	if t.Sign(i, j, tr) <= 0 {
		return number.None
	}
	return t.On(i, t.N(), tr).Div(t.On(i, j, tr))
}

// leaving is the rule's row for column j, or -1 if no row limits it.
func (p primal) leaving(j int, tr step.Track) int {
	return p.least(func(i int) number.Number { return p.ratio(i, j, tr) })
}

func (p primal) least(ratio func(i int) number.Number) int {
	best, least := -1, number.Zero
	for i := range p.M() {
		if x := ratio(i); x.Finite() && (best < 0 || x.Less(least) || p.rule == Bland && x.Equal(least) && p.Basis[i] < p.Basis[best]) {
			best, least = i, x
		}
	}
	return best
}

func (p primal) improvingWord() string {
	return map[int]string{-1: "negative", 1: "positive"}[p.improving()]
}

// byTrack remembers an answer for each track, since every option asks for it.
func byTrack(find func(step.Track) int) func(step.Track) int {
	var found [step.True + 1]*int
	return func(tr step.Track) int {
		if found[tr] == nil {
			found[tr] = new(find(tr))
		}
		return *found[tr]
	}
}

func (p primal) pickColumn() int {
	if p.silent {
		return p.entering(step.Own)
	}
	best, name := byTrack(p.entering), p.Objective.Name
	var options []step.Option
	var columns []int
	for j, c := range p.Columns {
		if p.RowOf(j) < 0 {
			columns = append(columns, j)
			options = append(options, step.Option{Label: c.Name, Aliases: c.Aliases, At: p.Grid.Ref(sheet.All, j), Mark: sheet.Entering,
				Judge: func(tr step.Track) sheet.Judgement { return p.judgeColumn(j, best(tr), tr) }})
		}
	}
	options = append(options, step.Option{Label: "none: optimal", Aliases: []string{"none", "optimal"}, Judge: func(tr step.Track) sheet.Judgement {
		switch {
		case best(tr) < 0 && p.Bar == nil && !slices.ContainsFunc(columns, func(j int) bool { return p.Gain(j, tr).Sign() > 0 }):
			return step.Rule(fmt.Sprintf("No entry of the %s row is %s, so no variable can improve %[1]s.", name, p.improvingWord()))
		case best(tr) < 0:
			return step.Rule("No variable that may enter can improve " + name + ".")
		case p.Enough != nil && p.Enough(p.Tableau, tr):
			return step.Legal(name + " can get no better, though the rule would pivot on.")
		}
		return step.Illegal(step.StopsEarly, fmt.Sprintf("The %s row still has a %s entry, so %[1]s can be improved.", name, p.improvingWord()))
	}})
	taken := p.T.Pick(func() step.Ask {
		a := p.Ask("Which variable enters, or is the tableau optimal?")
		a.Idea = fmt.Sprintf("To %simise %s, a column needs a %s entry in the %[2]s row. ", p.Objective.Sense, name, p.improvingWord()) +
			[]string{"The rule takes the largest in size.", "Bland's rule takes the first.", "The rule takes the one whose whole step gains most."}[p.rule]
		a.Look = "The " + name + " row has"
		for _, j := range columns {
			a.Look += fmt.Sprintf(" %s under %s,", p.Grid.At(p.M(), j), p.Columns[j].Name)
		}
		if a.Look += " and 0 under the basic variables."; p.cycling {
			a.Notes = append(a.Notes, "A basis has come back, so the rule is now Bland's, which cannot cycle.")
		}
		return a
	}, options...)
	return append(columns, -1)[taken]
}

func (p primal) judgeColumn(j, best int, tr step.Track) sheet.Judgement {
	name, z, gain := p.Columns[j].Name, p.Objective.Name, p.Gain(j, tr)
	switch {
	case p.barred(j) != "":
		return step.Illegal(p.Mistake, p.barred(j))
	case gain.Sign() < 0:
		return step.Illegal(WrongSign, fmt.Sprintf("Bringing in %s makes %s worse. To %simise, look for a %s entry.", name, z, p.Objective.Sense, p.improvingWord()))
	case gain.IsZero() && best < 0 && p.Columns[j].Kind != Artificial:
		return step.Legal(fmt.Sprintf("The tableau is already optimal. %s changes nothing in %s, so this pivot can only show another optimum.", name, z))
	case gain.IsZero():
		return step.Illegal("", fmt.Sprintf("%s has 0 in the %s row, so bringing it in gains nothing.", name, z))
	case p.Columns[j].Kind == Artificial:
		return step.Legal(name + " improves " + z + ", but an artificial that has left need never come back.")
	case p.merit(j, tr).Equal(p.merit(best, tr)):
		return step.Rule(fmt.Sprintf("%s enters: each unit improves %s by %s, ", name, z, gain) +
			[]string{"and no column does better.", "and it is the first column that improves it.", "and no column gains more over its whole step."}[p.rule])
	}
	return step.Legal(fmt.Sprintf("%s improves %s too. The rule would have taken %s.", name, z, p.Columns[best].Name))
}

// ratios asks for the ratio test's column.
func (t *Tableau) ratios(j int) []*step.Cell {
	cells := t.Grid.Down(t.N() + 1)[:t.M()]
	for i, c := range cells {
		rhs, entry := t.At(i, t.N()), t.At(i, j)
		quotient := step.F("a/b", rhs, entry)
		term := step.Custom("", func(tr step.Track) number.Number {
			if entry.On(tr).Sign() <= 0 {
				return number.None
			}
			return quotient.On(tr)
		}, rhs, entry)
		if t.Sign(i, j, step.Own) > 0 {
			term = step.WorkedAs(term, quotient)
		}
		c.Is(term, "ratio", `Divide the right-hand side by the entry in column `+t.Columns[j].Name+`. If that entry is 0 or negative the row sets no limit: type "-".`)
		c.Slips(func() []step.Slip {
			return []step.Slip{{Name: NegativeRatio, Term: quotient, Why: "a negative entry sets no limit, since that row's variable grows."},
				{Name: InvertedRatio, Term: step.F("a/b", entry, rhs), Why: "the ratio is upside down. The right-hand side goes on top."}}
		})
		if t.T.Marking() { // many books write these down, and then pass over them
			c.Also(func(tr step.Track) []number.Number {
				if entry.On(tr).Sign() <= 0 {
					return []number.Number{number.Inf, quotient.On(tr)}
				}
				return nil
			})
		}
	}
	t.T.Fill(func() step.Ask {
		a := t.Ask(`Work out each row's ratio, or "-" if it has none.`, sheet.Marked{At: t.Grid.Ref(sheet.All, j), Mark: sheet.Entering})
		a.Done = "Each ratio is the right-hand side over a positive entry: how far " + t.Columns[j].Name + " can rise before that row's variable reaches 0."
		return a
	}, cells...)
	return cells
}

func (p primal) pickRow(j int) int {
	if p.silent {
		return p.leaving(j, step.Own)
	}
	cells, name := p.ratios(j), p.Columns[j].Name
	best := byTrack(func(tr step.Track) int {
		return p.least(func(i int) number.Number {
			if p.Sign(i, j, tr) <= 0 {
				return number.None
			}
			return cells[i].On(tr)
		})
	})
	var options []step.Option
	for i := range p.M() {
		label := p.Label(i)
		options = append(options, step.Option{Label: label, At: p.Grid.Ref(i, sheet.All), Mark: sheet.Leaving, Prefer: i == best(step.Own),
			Judge: func(tr step.Track) sheet.Judgement {
				switch sign := p.Sign(i, j, tr); {
				case sign == 0:
					return step.Blocked("", "Row "+label+" has 0 in column "+name+", and a pivot cannot be 0.")
				case sign < 0:
					return step.Illegal(NegativeRatio, "Row "+label+" has a negative entry in column "+name+", so it sets no limit.")
				case best(tr) < 0:
					return step.Illegal("", "Row "+label+" has no ratio.")
				case cells[i].On(tr).Equal(cells[best(tr)].On(tr)):
					return step.Rule(fmt.Sprintf("%s leaves: its ratio %s is the smallest, so it reaches 0 first.", label, cells[i].On(tr)))
				case cells[best(tr)].On(tr).IsZero():
					return step.Illegal(SkipsZero, "A ratio of 0 counts. Passing over it makes that row's variable negative.")
				}
				return step.Illegal("", "Row "+label+" does not have the smallest ratio, so another variable would turn negative.")
			}})
	}
	options = append(options, step.Option{Label: "none: no limit", Aliases: []string{"none", "unbounded"}, Judge: func(tr step.Track) sheet.Judgement {
		if best(tr) < 0 {
			return step.Rule("No entry in column " + name + " is positive, so " + name + " can grow for ever.")
		}
		return step.Illegal("", "Column "+name+" has a positive entry, so some row limits it.")
	}})
	taken := p.T.Pick(func() step.Ask {
		a := p.Ask("Which variable leaves?", sheet.Marked{At: p.Grid.Ref(sheet.All, j), Mark: sheet.Entering})
		a.Idea = "The variable that reaches 0 first leaves: the row with the smallest ratio, 0 included."
		a.Look = "Compare the ratios: " + step.Min(step.Terms(cells)...).Worked(p.T.Show).Text + "."
		return a
	}, options...)
	return append(Span(p.M()), -1)[taken]
}
