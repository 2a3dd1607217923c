package plain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ortutor/ortutor/engine/report"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

const commands = `Type your answer, or one of: hint, keep (go on from a wrong answer), show (the tutor does this one), fill, undo, redo, ` +
	`why ROW COLUMN, board, problem, decimals, watch, guide, solo, exam, restart, work (print it to hand in), skip, quit.`

type run struct {
	*Dialogue
	*tutor.Session
	decimals bool
	printed  string // the board that was printed last
	asked    int    // the step whose question was printed last
}

// Work takes the student through a problem, and reports whether they reached its end.
func (d *Dialogue) Work(job tutor.Job) bool {
	job.Present = d.Present
	r := &run{Dialogue: d, Session: tutor.Start(d.ctx, job, d.Memory), decimals: job.Problem.Method().Decimals}
	defer r.Close()
	d.say(fmt.Sprintf(`%s. %s, in the %s mode. Type "help" for the commands.`, job.Title, job.Problem.Method().Title, r.Mode))
	d.print(d.look.Text(tutor.Preview(r.Worked())))
	for {
		prompt := r.show()
		if r.Over() {
			if r.Mode == lessons.Exam {
				m := r.Marking()
				m.File = job.Title
				d.over = report.MarkingText(d.out, m) != nil
			}
			return true
		}
		text, ok := d.ask(prompt)
		if d.over = d.over || text == "q" && !r.Asking(); !ok || d.over || text == "skip" && !r.names(text) {
			return false
		}
		r.Remarks = nil
		r.obey(text)
	}
}

// show prints what is new, and returns the prompt.
func (r *run) show() string {
	for _, remark := range r.Remarks {
		r.say(map[tutor.Tone]string{tutor.Right: "Right. ", tutor.Wrong: "Wrong. "}[remark.Tone] +
			strings.NewReplacer("Right.", "", "Ctrl+Z", `"undo"`, "Ctrl+R", `"restart"`).Replace(remark.Text))
	}
	if r.Rejected != nil && len(r.Remarks) > 0 {
		r.say(`Try again, or type "keep" to go on from it.`)
	}
	step, hidden := r.Shown(), r.Mode == lessons.Exam && r.Unfinished()
	if step.Number != r.asked || !r.Asking() {
		r.asked = step.Number
		r.print(fmt.Sprintf("\nStep %d. %s\n", step.Number, r.look.Text(step.Stage)))
		r.board()
		r.say(step.Prompt)
		if step.Kind == sheet.Pick && !r.Reviewing() {
			labels := make([]string, len(step.Options))
			for i, o := range step.Options {
				labels[i] = o.Label
			}
			r.say("Options: " + strings.Join(labels, " | "))
		} else if step.Kind == sheet.Pick {
			r.say("Taken: " + step.Options[step.Taken].Label)
		}
		if !hidden {
			r.say(step.Outcome)
		}
	}
	switch {
	case step.Result != nil:
		r.say(strings.TrimSuffix("Result, "+string(step.Result.Status)+": "+step.Result.Summary, ": "))
	case r.Asking() && step.Kind == sheet.Pick:
		return "your choice"
	case r.Asking():
		return step.Blanks[r.Cursor()].Name
	}
	return "Enter goes on"
}

func (r *run) board() {
	v := &draw.View{Board: r.Shown().Board, Decimals: r.decimals, Hidden: r.Mode == lessons.Exam && r.Unfinished()}
	if text := r.look.Tables(v); text != r.printed && text != "" {
		r.printed = text
		r.print(text + "\n")
	}
	for _, note := range v.Shown() {
		r.say(note)
	}
}

// names reports whether text is an option's whole label, which then wins over a command of that name.
func (r *run) names(text string) bool {
	return r.Asking() && slices.ContainsFunc(r.Shown().Options, func(o sheet.Option) bool { return o.Label == text })
}

func (r *run) obey(text string) {
	word, rest, _ := strings.Cut(text, " ")
	command := map[string]func(){
		"help": func() { r.say(commands) }, "hint": r.Hint, "?": r.Hint, "keep": r.Keep, "show": r.Skip, "fill": r.Fill,
		"undo": r.Undo, "redo": r.Redo, "restart": r.Restart, "back": func() { r.Previous() },
		"board":    func() { r.printed = ""; r.board() },
		"decimals": func() { r.decimals = !r.decimals; r.board() },
		"problem":  func() { r.print(tutor.Preview(r.Worked())) },
		"work":     func() { r.print(r.Session.Work()) },
	}[text]
	switch {
	case r.names(text):
		r.Answer(text)
	case command != nil:
		command()
	case slices.Contains(lessons.Modes(), lessons.Mode(text)):
		r.SetMode(lessons.Mode(text))
	case word == "why":
		r.say(r.why(rest))
	case !r.Asking():
		for r.Next() && text != "" && r.Mode != lessons.Watch && !r.Asking() {
		}
		if text != "" && r.Asking() { // an answer given ahead of its question
			r.show()
			r.obey(text)
		}
	case text == "":
		r.say(commands)
	default:
		r.Answer(text)
	}
}

// why explains the cell of that row and column, in the last table that has one.
func (r *run) why(place string) string {
	if r.Mode == lessons.Exam {
		return "The working is not shown in an exam."
	}
	for _, t := range slices.Backward(r.Shown().Board.Tables) {
		for _, row := range t.Rows {
			for j, cell := range row.Cells {
				switch {
				case !strings.EqualFold(strings.TrimSpace(row.Label+" "+t.Columns[j].Name), strings.Join(strings.Fields(place), " ")):
				case cell.Why != nil:
					return cell.Why().Text
				default:
					return cmp.Or(cell.Exact, "That cell") + " is not worked out from other cells."
				}
			}
		}
	}
	return `Name a cell by its row and its column, as in "why s2 rhs".`
}
