// Package sheet is the vocabulary that the engine shares with whatever shows
// it: boards, steps, verdicts, results and markings. It says what things mean,
// never how they look.
//
// Formulas in its strings are plain text, such as "3x^2 - 2*y <= 4".
package sheet

// Board is what is on show at one step. Its slices are shared between steps: do not change them.
type Board struct {
	Tables  []Table
	Marks   []Marked
	Loop    []Ref // the corners of a closed path through one table, in order
	Notes   []string
	Picture *Picture // nil if there is none
}

// Table is a grid of cells with labelled rows and columns.
type Table struct {
	ID      int // the same at every step that shows this table
	Title   string
	Corner  string // the heading above the row labels
	Columns []Column
	Rows    []Row
	List    bool // each row is one statement, "label = cell", and there are no headings
}

// Column is a column's heading.
type Column struct {
	Name  string
	Ruled bool // a line stands before it
}

// Row is a labelled row, with one cell for each column.
type Row struct {
	Label string
	Ruled bool // a line stands above it
	Depth int  // how far down a tree the row is, in a table that lists a tree in preorder
	Cells []Cell
}

// Value is a cell's content in both notations. Words and formulas are the same in both.
type Value struct {
	Exact, Decimal string
}

// In returns the value in the chosen notation.
func (v Value) In(decimals bool) string {
	if decimals {
		return v.Decimal
	}
	return v.Exact
}

// Cell is one place in a table.
type Cell struct {
	Value
	Corner string // a small datum beside the value, such as a route's cost
	State  State
	Why    func() Working // nil unless the cell was computed
}

// State says where a cell's value came from.
type State int

const (
	Given   State = iota // data, or worked out by the tutor
	Open                 // still to be filled
	Right                // entered by the student, and right
	Wrong                // entered by the student, wrong, and kept
	Carried              // follows from a wrong cell, and differs from the true value
)

// Working shows how a cell is computed.
type Working struct {
	Text string // the formula with the numbers in it
	Uses []Ref
}

// Ref is a place on a board. Table is a table's ID; Row or Column is All for a whole line.
type Ref struct {
	Table, Row, Column int
}

// All stands for every row or every column in a Ref.
const All = -1

// Covers reports whether the cell c lies in r.
func (r Ref) Covers(c Ref) bool {
	return r.Table == c.Table && (r.Row == All || r.Row == c.Row) && (r.Column == All || r.Column == c.Column)
}

// Marked gives a cell or a line a meaning.
type Marked struct {
	At   Ref
	Mark Mark
}

// Mark is the meaning of a cell or a line at one step.
type Mark int

const (
	Pivot    Mark = iota + 1 // the cell that the step turns on
	Entering                 // coming into the basis or plan
	Leaving                  // going out of it
	Crossed                  // used up, covered or ruled out
	Plus                     // a corner of a loop that gains
	Minus                    // a corner of a loop that loses
	Best                     // chosen, or part of the answer
	Alert                    // where something has gone wrong
	Changed                  // differs from the run it is compared with
)
