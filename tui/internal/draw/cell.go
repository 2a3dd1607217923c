package draw

import (
	"slices"

	"github.com/ortutor/ortutor/engine/sheet"
)

// View is a board with what the student is doing on it.
type View struct {
	sheet.Board
	Decimals bool
	Roomy    bool
	Hidden   bool        // verdicts are held back
	Cursor   sheet.Ref   // a cell or a line; its Table is 0 if there is none
	Focus    sheet.Ref   // is kept in view where there is no cursor
	Typing   bool        // the cursor is on a cell to be filled
	Typed    string      // stands in the cell under the cursor
	Rejected bool        // what is typed has been found wrong
	Lit      []sheet.Ref // the cells that the one under the cursor depends on
	Changed  func(t *sheet.Table, row, column int) bool
	Scroll   map[int]Offset // by table; drawing keeps it up to date, so that a table stays still while it can
}

// Offset is the first row and column of a table that are in view.
type Offset struct{ Row, Column int }

// look is how one cell, heading or label appears. Every meaning has a sign, so none rests on colour.
type look struct {
	before, text, after string
	width               int // of the text
	style, signStyle    Style
	loop                bool // after is the sign of a loop
}

func (v *View) markSign(l *Look, mark sheet.Mark) (string, Style) {
	switch mark {
	case sheet.Entering:
		return l.Or("▼", "v"), Accent
	case sheet.Leaving:
		return l.Or("◀", "<"), Accent
	case sheet.Crossed:
		return l.Or("×", "x"), Faint
	case sheet.Plus:
		return "+", Accent
	case sheet.Minus:
		return l.Or("−", "-"), Accent
	case sheet.Best:
		return "*", Accent
	case sheet.Alert:
		return "!", Bad
	}
	return l.Or("Δ", "#"), Carried
}

// mark applies the marks that stand exactly at a place.
func (v *View) mark(l *Look, c *look, at sheet.Ref) {
	for _, m := range v.Marks {
		switch {
		case v.Hidden && m.Mark == sheet.Alert:
		case m.At == at && m.Mark == sheet.Pivot:
			c.before, c.after, c.style, c.signStyle = "[", "]", Accent, Accent
		case m.At == at:
			c.after, c.signStyle = v.markSign(l, m.Mark)
			c.loop = c.loop || m.Mark == sheet.Plus || m.Mark == sheet.Minus
			if c.style = c.signStyle; m.Mark == sheet.Crossed {
				c.style = Struck
			}
		case !m.At.Covers(at) || c.style != Normal:
		case m.Mark == sheet.Crossed:
			c.style = Faint
		default:
			c.style = Strong
		}
	}
}

func (v *View) heading(l *Look, text string, at sheet.Ref) (c look) {
	c.text, c.width = l.sized(text)
	c.style = Strong
	if v.mark(l, &c, at); v.Cursor == at {
		c.style = Active
	}
	return c
}

func (v *View) cell(l *Look, t *sheet.Table, i, j int) (c look) {
	cell, at := &t.Rows[i].Cells[j], sheet.Ref{Table: t.ID, Row: i, Column: j}
	c.text, c.width = l.sized(cell.In(v.Decimals))
	switch {
	case cell.State == sheet.Open:
		c.text, c.width, c.style = l.Or("·", "?"), 1, Faint
	case v.Hidden:
	case cell.State == sheet.Right:
		c.after, c.signStyle = l.Or("✓", ""), Good
	case cell.State == sheet.Wrong:
		c.after, c.style, c.signStyle = l.Or("✗", "X"), Bad, Bad
	case cell.State == sheet.Carried:
		c.after, c.style, c.signStyle = "~", Carried, Carried
	case v.Changed != nil && v.Changed(t, i, j):
		c.after, c.signStyle = v.markSign(l, sheet.Changed)
		c.style = Carried
	}
	wrong, sign := c.style == Bad, c.after
	if v.mark(l, &c, at); wrong && c.before == "" && !c.loop {
		c.after, c.style, c.signStyle = sign, Bad, Bad // a kept mistake stays in sight
	}
	if slices.Contains(v.Lit, at) {
		c.style = Lit
	}
	switch {
	case v.Cursor == at && v.Rejected:
		c = look{before: c.before, text: v.Typed, width: Width(v.Typed), after: l.Or("✗", "X"), style: Active, signStyle: Bad}
	case v.Cursor == at && v.Typed != "":
		c.text, c.width, c.style = v.Typed, Width(v.Typed), Active
	case v.Cursor == at:
		c.style = Active
	case v.Cursor.Covers(at) && c.style == Normal:
		c.style = Heading
	}
	return c
}

// focus is the place in a table that must stay in view: the cursor, else a lit or marked cell, else what is newest.
func (v *View) focus(t *sheet.Table) (at sheet.Ref, wanted bool) {
	refs := append([]sheet.Ref{v.Cursor, v.Focus}, v.Lit...)
	for _, m := range slices.Backward(v.Marks) {
		refs = append(refs, m.At)
	}
	if i := slices.IndexFunc(refs, func(r sheet.Ref) bool { return r.Table == t.ID }); i >= 0 {
		return refs[i], true
	}
	return sheet.Ref{Table: t.ID, Row: sheet.All, Column: sheet.All}, false
}

// Shown is the board's notes, unless they point at a mistake while verdicts are held back.
func (v *View) Shown() []string {
	if v.Hidden && slices.ContainsFunc(v.Marks, func(m sheet.Marked) bool { return m.Mark == sheet.Alert }) {
		return nil
	}
	return v.Notes
}

// typedWidth is the room that the typed text asks of its column.
func (v *View) typedWidth() int { return max(openCell, min(Width(v.Typed), 24)) }
