package screen

import (
	"fmt"
	"strings"

	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

// talkHeight is kept free for the dialogue, so that the board does not jump when a remark comes or goes.
const talkHeight = 5

// tallBoard is the height that a board is given however small its tables are.
const tallBoard = 28

func (w *work) view(_ *App, f *draw.Frame) {
	if w.Session == nil {
		return
	}
	step, width := w.Shown(), f.W-2
	mode := strings.ToUpper(string(w.Mode[:1])) + string(w.Mode[1:])
	title := w.Problem.Method().Title
	where := fmt.Sprintf("%s%s%s%[2]sstep %[4]d", mode, f.Or(" · ", ", "), step.Stage, step.Number)
	if both := w.Title + " › " + title; !strings.EqualFold(w.Title, title) && (draw.Width(both+where)+4 <= f.W || w.practice != nil) {
		title = both
	}
	header(f, title, where)

	top := 1
	if lines := w.heading.set(statement, f.Look, w.Statement, width, max(1, (f.H-14)/5)); f.H >= 18 {
		for i, line := range lines {
			f.Embed(top+i, line, f.W)
		}
		top += len(lines) + 1
	}
	v := w.board(step)
	talk := w.talk(f.Look, step, width, v)
	var answer []draw.Line
	var boxes []draw.Box
	switch {
	case step.Kind == sheet.Pick && !w.Reviewing() && !w.inspecting() && (w.Asking() || w.Present):
		answer, boxes = w.choices(f.Look, step, width, max(2, f.H/6))
	case w.Asking() && !w.inspecting():
		answer = []draw.Line{nil}
	}
	talk = talk[max(0, len(talk)-(f.H-top-len(answer)-4)):]
	// In a tall window the dialogue stays near the board, and not at the far bottom.
	floor := min(f.H-1, top+max(v.Height()+len(v.Notes), tallBoard)+talkHeight+3)
	bottom := floor - max(len(talk)+len(answer), min(talkHeight, f.H/5))

	notes := w.notes.set(noteLines, f.Look, v.Shown(), width, max(1, (bottom-top)/2, bottom-top-v.Height()-1))
	for i, line := range notes {
		f.Embed(top+i, line, f.W)
	}
	if top += len(notes); len(notes) > 0 && bottom-top > v.Height()+1 {
		top++
	}
	body := draw.Box{X: 1, Y: top, W: width, H: bottom - top}
	if body.H > v.Height() {
		body.H--
	}
	if w.picture && step.Board.Picture != nil {
		w.drawn = draw.Drawn{Picture: true}
		f.Picture(draw.Box{X: 1, Y: top, W: min(width, 6*body.H), H: body.H}, step.Board.Picture)
	} else if w.retyped && v.Typing {
		w.drawn = f.TouchUp(body, v, w.drawn)
	} else {
		w.drawn = f.Board(body, v)
	}
	w.retyped, w.fresh = false, true

	y := floor - len(answer)
	if f.H > 24 && y-len(talk) > body.Y+body.H {
		f.Put(1, body.Y+body.H, strings.Repeat(f.Or("─", "-"), width), draw.Faint)
	}
	f.Lines(draw.Box{X: 1, Y: y - len(talk), W: width, H: len(talk)}, talk)
	f.Lines(draw.Box{X: 1, Y: y, W: width, H: len(answer)}, answer)
	w.options = w.options[:0]
	for _, b := range boxes {
		w.options = append(w.options, draw.Box{X: b.X + 1, Y: b.Y + y, W: b.W, H: b.H})
	}
	if len(answer) > 0 && step.Kind != sheet.Pick {
		w.input.draw(f, 1, y, step.Blanks[w.Cursor()].Name)
	}
}

func (w *work) board(step sheet.Step) *draw.View {
	v := &draw.View{Board: step.Board, Decimals: w.decimals, Roomy: w.Present, Hidden: w.Mode == lessons.Exam && w.Unfinished(),
		Changed: w.Changed(), Scroll: w.scroll}
	switch {
	case w.inspecting():
		v.Cursor = w.inspect
	case !w.Asking() && len(step.Blanks) > 0:
		v.Focus = step.Blanks[0].At
	case w.Reviewing() && step.Kind == sheet.Pick && step.Options[step.Taken].OnBoard:
		v.Lit = []sheet.Ref{step.Options[step.Taken].At}
	case !w.Asking():
	case step.Kind == sheet.Pick:
		if o := step.Options[w.Cursor()]; o.OnBoard {
			v.Cursor = o.At
		}
	default:
		v.Typing = true
		if v.Cursor, v.Typed = step.Blanks[w.Cursor()].At, w.input.Value(); v.Typed == "" && w.Rejected != nil {
			v.Typed, v.Rejected = w.Rejected.Text, true
		}
		if !v.Hidden {
			_, v.Lit = w.Help()
		}
	}
	return v
}

// talk is what the tutor says: its remarks, and then the question or its outcome. It lights the cells of a "why".
func (w *work) talk(l *draw.Look, step sheet.Step, width int, v *draw.View) (lines []draw.Line) {
	say := func(text string, style draw.Style) {
		lines = append(lines, l.Wrap(width, draw.Span{Text: text, Style: style})...)
	}
	if w.inspecting() {
		switch cell := w.cellAt(w.inspect); {
		case v.Hidden:
			say("The working is not shown in an exam.", draw.Normal)
		case cell.Why != nil:
			working := cell.Why()
			v.Lit = working.Uses
			say(working.Text, draw.Normal)
		case cell.State == sheet.Open || cell.Exact == "":
			say("This cell has no value yet.", draw.Normal)
		default:
			say(cell.In(w.decimals)+" is given, and not worked out from other cells.", draw.Normal)
		}
		return lines
	}
	for _, r := range w.Remarks {
		lines = append(lines, remark(l, width, r.Tone, draw.Span{Text: r.Text})...)
	}
	switch {
	case step.Kind == sheet.End:
		say(step.Outcome, draw.Normal)
		say(strings.TrimSuffix(strings.ToUpper(string(step.Result.Status[:1]))+string(step.Result.Status[1:])+": "+step.Result.Summary, ": "), draw.Heading)
		if before := w.Before(); before != "" {
			say("Before: "+before, draw.Carried)
		}
	case w.Reviewing():
		asked := []draw.Span{{Text: step.Prompt, Style: draw.Strong}}
		if step.Kind == sheet.Pick {
			asked = append(asked, draw.Span{Text: " " + l.Or("› ", "> ") + step.Options[step.Taken].Label, Style: draw.Accent})
		}
		if lines = append(lines, l.Wrap(width, asked...)...); !v.Hidden {
			say(step.Outcome, draw.Normal)
		}
	case step.Kind == sheet.Pick && w.Asking() && w.input.Value() != "":
		typed := draw.Span{Text: " Typed: " + l.Cut(w.input.Value(), width/3), Style: draw.Math}
		if w.Meant(w.input.Value()) == nil {
			typed.Text += " (no such option)"
		}
		lines = append(lines, l.Wrap(width, draw.Span{Text: step.Prompt, Style: draw.Strong}, typed)...)
	default:
		say(step.Prompt, draw.Strong)
	}
	return lines
}

func remark(l *draw.Look, width int, tone tutor.Tone, text ...draw.Span) []draw.Line {
	return l.Hang(width, sign(l, tone), text...)
}

func sign(l *draw.Look, tone tutor.Tone) draw.Span {
	return map[tutor.Tone]draw.Span{
		tutor.Right: {Text: l.Or("✓ ", "ok "), Style: draw.Good}, tutor.Wrong: {Text: l.Or("✗ ", "X "), Style: draw.Bad},
		tutor.Hint: {Text: "? ", Style: draw.Accent}, tutor.Kept: {Text: "~ ", Style: draw.Carried},
	}[tone]
}

// choices sets the options out in at most so many lines, among them the one in hand, and says where each is.
func (w *work) choices(l *draw.Look, step sheet.Step, width, most int) (lines []draw.Line, boxes []draw.Box) {
	x := width
	for i, o := range step.Options {
		span := draw.Span{Text: " " + l.Cut(l.Text(o.Label), width-6) + " "}
		if i == w.Cursor() && w.Asking() {
			span = draw.Span{Text: l.Or("›", ">") + span.Text[1:], Style: draw.Active}
		}
		size := draw.Width(span.Text)
		if x+size > width-2 {
			lines, x = append(lines, nil), 0
		}
		y := len(lines) - 1
		lines[y], boxes = append(lines[y], span, draw.Span{Text: l.Or("│", "|"), Style: draw.Faint}), append(boxes, draw.Box{X: x, Y: y, W: size, H: 1})
		x += size + 1
	}
	for y := range lines {
		lines[y] = lines[y][:len(lines[y])-1]
	}
	if len(lines) > most {
		first := min(boxes[w.Cursor()].Y/most*most, len(lines)-most)
		lines = lines[first : first+most]
		lines[most-1] = append(lines[most-1], draw.Span{Text: l.Or(" …", " >"), Style: draw.Accent})
		for i := range boxes {
			if boxes[i].Y -= first; boxes[i].Y < 0 || boxes[i].Y >= most {
				boxes[i].H = 0
			}
		}
	}
	return lines, boxes
}
