package screen

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/tui/internal/draw"
)

const twoProducts = "max z = x1 + x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6\n"

// toFirstPivot works the two products as far as the cells of tableau 1.
func (d *driver) toFirstPivot() {
	d.enter("a slack", "2 1 1 0 4", "1 3 0 1 6", "-1 -1 0 0 0", "x1", "2 6", "s1")
}

// inView is the last point of the conformance test: the question and the cell in hand are on the screen.
func (d *driver) inView(w *work) {
	step := w.Shown()
	d.sees(d.Look.Text(step.Prompt))
	if step.Kind == sheet.Pick {
		if b := w.options[w.Cursor()]; b.H == 0 || b.Y >= d.h {
			d.Fatalf("the option in hand is out of view:\n%s", d.text())
		}
		return
	}
	if b, ok := w.drawn.Box(step.Blanks[w.Cursor()].At); !ok || b.X+b.W > d.w || b.Y >= d.h-2 {
		d.Fatalf("%s is out of view:\n%s", step.Blanks[w.Cursor()].Name, d.text())
	}
}

func TestEveryMethodCanBeWorkedAt80By24(t *testing.T) {
	for _, m := range engine.Methods() {
		t.Run(m.Name, func(t *testing.T) {
			t.Parallel()
			hard, err := engine.Generate(m.Name, engine.Draw{Seed: 1, Level: 3})
			if err != nil {
				t.Fatal(err)
			}
			for _, text := range []string{m.Example, hard} {
				d := open(t, text, lessons.Solo, 80, 24)
				d.finish(d.inView)
				if m := d.work().Marking(); m.Grade != sheet.Correct && len(m.Mistakes) > 0 {
					t.Errorf("the hints' answers are marked %+v", m.Mistakes)
				}
			}
		})
	}
}

func TestNoPictureSpellsOutWhatIsAsked(t *testing.T) {
	for _, name := range []string{"simplex", "two-phase", "big-m", "marginal"} {
		m, _ := engine.Lookup(name)
		open(t, m.Example, lessons.Solo, 80, 24).finish(func(w *work) {
			step, answer := w.Shown(), w.right()
			if p := step.Board.Picture; p != nil && step.Kind == sheet.Fill && len(answer) > 1 && slices.ContainsFunc(p.Shapes, func(s sheet.Shape) bool {
				return strings.HasSuffix(s.Label, " = "+answer) || strings.HasPrefix(s.Label, "("+answer+",")
			}) {
				t.Errorf("%s, step %d: the picture says %s", name, step.Number, answer)
			}
		})
	}
}

func TestAKeptSlipChangesTheNextTableauUntilItIsUndone(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.enter("1 1/2 1/2 0 2", "0", "7/2")
	d.sees("7/2 is 3 + 1·(1/2): you added the pivot row", "ctrl+k")
	d.lacks("5/2")
	d.press("ctrl+k")
	d.enter("-1/2", "4", "0 -1/2 1/2 0 2", "x2")
	d.press("ctrl+n", "ctrl+n")
	d.sees("7/2✗", "8/7~")
	d.finish(func(*work) {})
	d.sees("x2 = 8/7", "proves nothing")
	d.pressUntil("ctrl+z", func() bool { return d.work().Marking().Mistakes == nil })
	d.sees("row s2, column x2")
	d.finish(func(*work) {})
	d.sees("Optimal: x1 = 6/5, x2 = 8/5, z = 14/5")
}

func TestTheRestOfARowWaitsForTheWrongEntryToBeCorrected(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.send(tea.KeyMsg{Type: tea.KeyRunes, Paste: true, Runes: []rune("x1\t1\t1\t1/2\t0\t2\ns2\t0\t5/2\t-1/2\t1\t4")})
	d.press("enter")
	d.sees("that is the old entry", "row x1, column x2")
	d.enter("0.5")
	d.sees("row z, column x1", "5/2✓")
}

func TestAnEntryWithSpacesIsNotTakenForARow(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.enter("1 1/2 1/2 2", "1 - 1", "2 1/2")
	d.sees("row s2, column s1")
	d.enter("0 - 1 * 1/2", "six")
	d.sees("cannot be read", "row s2, column rhs › six")
	if tally := d.Memory.Methods["simplex"]; tally.Answers != tally.FirstTry {
		t.Errorf("nonsense cost something: %+v", tally)
	}
}

func TestHintsGiveTheAnswerOnlyAtTheThird(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.enter("1 1/2 1/2 2", "0")
	d.press("?", "?")
	d.sees("3 - 1·(1/2)")
	d.lacks("5/2")
	d.press("?")
	d.sees("It is 5/2")
}

func TestArrowsMoveAmongTheCellsThatAreReady(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.press("right")
	d.enter("1/2")
	d.press("down")
	d.sees("row s2, column x2 ›")
}

func TestTypingDrawsWhatAFullRedrawWould(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.enter("5")
	for _, key := range []string{"backspace", "1", "backspace", "backspace", "-", "1", "2", "3", "4", "5", "ctrl+u"} {
		d.press(key)
		typed := d.frame
		if d.send(entered{}); d.frame != typed {
			t.Fatalf("after %s:\n%s\nbut drawn afresh:\n%s", key, typed, d.frame)
		}
	}
}

func TestTouchingUpDrawsWhatAFullRedrawWould(t *testing.T) {
	problems := []string{randomTransport(3, 4), randomProgram(9, 9)}
	for _, m := range engine.Methods() {
		problems = append(problems, m.Example)
	}
	for i, text := range problems {
		d, last, tried := open(t, text, lessons.Solo, 80+i%2*40, 24+i%2*16), 0, 0
		d.finish(func(w *work) {
			if step := w.Shown(); step.Kind != sheet.Fill || step.Number == last || tried > 12 {
				return
			}
			last, tried = w.Shown().Number, tried+1
			for _, keys := range [][]string{{"1", "backspace"}, {"tab", "1"}, {"backspace", "right", "down"}, {"shift+tab"}} {
				d.press(keys...)
				touched := d.frame
				if d.send(entered{}); d.frame != touched {
					t.Fatalf("after %v:\n%s\nbut drawn afresh:\n%s", keys, touched, d.frame)
				}
			}
		})
	}
}

func TestMasteredCellsAreFilledOnRequest(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.enter("1", "1/2")
	d.lacks("ctrl+f")
	d.enter("1/2")
	d.press("ctrl+f")
	d.sees("row s2, column x1")
}

func TestGuideFollowsALegalChoiceAndNamesTheRules(t *testing.T) {
	d := open(t, "max z = 3x1 + x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 6\n", lessons.Guide, 80, 24)
	d.press("enter")
	hit, _ := d.work().drawn.Box(sheet.Ref{Table: d.work().Shown().Board.Tables[0].ID, Column: 1})
	d.send(tea.MouseMsg{X: hit.X, Y: hit.Y, Button: tea.MouseButtonLeft, Action: tea.MouseActionPress})
	d.sees("The rule would have taken x1", "Which variable leaves?")
	d.press("ctrl+z")
	d.sees("Which variable enters")
	d.press("ctrl+y")
	d.sees("Which variable leaves?")
	d.finish(func(w *work) {
		if w.Shown().Kind != sheet.Pick {
			t.Fatal("Guide asks for arithmetic")
		}
	})
	d.sees("z = 6")
}

func TestWatchGoesBackExplainsACellAndHandsOver(t *testing.T) {
	d := open(t, twoProducts, lessons.Watch, 80, 24)
	d.press("g")
	d.enter("6")
	d.press("w")
	d.sees("row z, column rhs: 0 - (-1·2) = 2")
	d.press("esc", "d")
	d.sees("2.5")
	d.press("left", "left", "m")
	d.sees("Guide", "Which variable leaves?")
}

func TestExamHoldsVerdictsBackUntilTheReport(t *testing.T) {
	d := open(t, twoProducts, lessons.Exam, 80, 24)
	d.toFirstPivot()
	d.enter("1 1/2 1/2 0 2", "0", "7/2")
	for _, sign := range []string{"✗", "✓", "added", "hint"} {
		d.lacks(sign)
	}
	d.finish(func(*work) { d.lacks("~") })
	d.press("enter")
	d.sees("Your report", "you added the pivot row")
}

func TestPresentingShowsEachQuestionBeforeItsAnswer(t *testing.T) {
	p, _ := engine.Parse(engine.Text(twoProducts))
	d := open(t, twoProducts, lessons.Watch, 100, 30)
	d.Present = true
	d.push(&work{job: d.work().job})
	d.press("pgdown", "pgdown", "pgdown", "pgdown")
	d.sees("Which variable enters")
	d.lacks("x1 enters")
	d.press("pgdown")
	d.sees("x1 enters")
	d.press("a")
	for range 40 {
		d.send(tick{d.work(), 1})
	}
	if s, _ := engine.Answer(t.Context(), p); !d.has(s.Result.Summary) {
		t.Errorf("autoplay did not reach the result:\n%s", d.text())
	}
}

func TestWhatIfMarksWhatChanged(t *testing.T) {
	d := open(t, twoProducts, lessons.Watch, 80, 24)
	d.press("end", "e", "down", "down", "down", "end", "backspace", "5", "ctrl+r")
	d.sees("x1 = 9/5", "9/5Δ", "Before: x1 = 6/5")
	d.lacks("3/5Δ")

	d = open(t, twoProducts, lessons.Watch, 80, 24)
	d.press("enter", "enter", "enter", "ctrl+b")
	d.enter("x2", "s2")
	d.sees("Δ")
}

func TestTwoMethodsAreComparedSideBySide(t *testing.T) {
	d := open(t, "method: bisection\nf(x) = x^2 - 3\ninterval: 1, 2\ntolerance: 0.01\n", lessons.Watch, 120, 30)
	d.press("c")
	d.enter("newtn")
	d.sees(`Did you mean "newton"?`)
	d.press("ctrl+u")
	d.enter("newton")
	d.press("end")
	d.sees("Bisection", "Newton's method", "x = 1.734375", "x = 1.732143")
}

func TestTheEditorShowsFaultsWorksAndSaves(t *testing.T) {
	file := filepath.Join(t.TempDir(), "mine.or")
	d := drive(t, Editor(lessons.Solo), 100, 30)
	d.press("ctrl+t", "bisection", "enter", "down", "end", " + (")
	d.sees("Line 2")
	d.lacks("work it")
	d.press("ctrl+z", "ctrl+z", "ctrl+z", "ctrl+z", "ctrl+s", "ctrl+u")
	d.enter(file)
	d.press("ctrl+r")
	d.finish(func(*work) {})
	d.press("ctrl+s", "ctrl+u")
	d.enter(file)
	d.sees("exists")
	if data, _ := os.ReadFile(file); strings.Contains(string(data), "work:") || !strings.HasPrefix(string(data), "format: 1\n") {
		t.Fatalf("the problem was not saved, or was replaced unasked:\n%s", data)
	}
	d.press("enter")
	data, _ := os.ReadFile(file)
	if m := engine.Check(t.Context(), engine.Source{Data: data}, nil); m.Grade != sheet.Correct {
		t.Errorf("the saved work is %s:\n%s", m.Grade, data)
	}
}

func TestWrittenWorkOpensAtItsFirstMistake(t *testing.T) {
	data, err := os.ReadFile("../../../engine/testdata/cases/check/simplex-slip-carried-then-dropped.or")
	if err != nil {
		t.Fatal(err)
	}
	d := open(t, string(data), lessons.Solo, 100, 30)
	d.sees("Line 18", "row s2, column x1 ›", "z 12")
}

func TestASmallWindowSaysWhatItNeeds(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 30, 8)
	d.sees("at least 40 by 12")
	d.send(tea.WindowSizeMsg{Width: 44, Height: 14})
	d.finish(d.inView)
}

func TestASCIIDrawsNothingElse(t *testing.T) {
	for _, m := range engine.Methods() {
		d := open(t, m.Example, lessons.Watch, 120, 40)
		d.Look = draw.NewLook(false, true)
		for !d.work().Over() {
			if d.press("enter"); strings.ContainsFunc(d.frame, func(r rune) bool { return r > '~' }) {
				t.Errorf("%s:\n%s", m.Name, d.text())
				break
			}
		}
	}
}
