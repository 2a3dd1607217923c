package sheet

// Status is how a run ended.
type Status string

const (
	Optimal    Status = "optimal"
	Root       Status = "root"
	Feasible   Status = "feasible" // a starting plan
	Solved     Status = "solved"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Stopped    Status = "stopped" // at a limit on iterations
	Failed     Status = "failed"  // the method does not apply, or did not converge
)

// Result is the outcome of a run.
type Result struct {
	Status    Status
	Message   string // what was found; for a failure, why and what to try
	Summary   string // the objective and variables on one line, for a person
	Objective Number // empty if there is none
	Variables Record
	Path      []Record
	Details   Record
}

// Datum is a Number, Word, Flag, List or Record.
type Datum interface{ datum() }

// Number is exact ("14/5", "2.0011") whenever the value is known exactly, and else a decimal
// of 12 significant digits, or "inf" or "-inf".
type Number string

// Word is a name or a phrase.
type Word string

// Flag is a yes or no.
type Flag bool

// List is a sequence of data.
type List []Datum

// Record is named data, in order.
type Record []Field

// Field is one entry of a Record.
type Field struct {
	Name  string
	Value Datum
}

// Get returns the datum of that name, or nil.
func (r Record) Get(name string) Datum {
	for _, f := range r {
		if f.Name == name {
			return f.Value
		}
	}
	return nil
}

func (Number) datum() {}
func (Word) datum()   {}
func (Flag) datum()   {}
func (List) datum()   {}
func (Record) datum() {}

// Solution is a problem worked by the rule.
type Solution struct {
	Title    string
	Method   string   // its name, as in a problem file
	Heading  string   // its name for a person
	Problem  string   // the problem as it was read, in the form of a problem file
	Notes    []string // what was assumed in reading it
	Decimals bool     // its tables read better in decimals than in fractions
	Steps    []Step   // answered, with the End last; empty if only the answer was asked for
	Result   Result
}
