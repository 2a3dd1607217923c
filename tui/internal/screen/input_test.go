package screen

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
	"github.com/ortutor/ortutor/tui/internal/draw"
	"github.com/ortutor/ortutor/tui/internal/tutor"
)

func TestWhatIsTypedIsNeverLost(t *testing.T) {
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.toFirstPivot()
	d.press("1", "tab", "1/2", "down")
	d.sees("1✓ 1/2✓")
	d.press("1/", "pgup")
	d.sees("Which variable leaves?")
	d.press("end")
	d.sees("row x1, column s1 › 1/")
	d.press("esc")
	d.lacks("› 1/")
	d.sees("row x1, column s1 ›")
}

func TestTypingAtAPickShows(t *testing.T) {
	d := open(t, twoProducts, lessons.Guide, 80, 24)
	d.press("enter", "zz")
	d.sees("Typed: zz (no such option)")
	d.press("esc", "x2")
	d.sees("Typed: x2")
	d.lacks("no such option")
}

func TestTypingAtAPauseAnswersTheNextQuestion(t *testing.T) {
	d := open(t, twoProducts, lessons.Guide, 80, 24)
	d.enter("a slack", "x1", "s1")
	w := d.work()
	if !w.paused() {
		t.Fatalf("there is no pause:\n%s", d.text())
	}
	d.press("s1") // s alone would save
	d.sees("Which variable enters", "Typed: s1")
}

func TestTypingPastTheEndSetsNothingOff(t *testing.T) {
	d := open(t, twoProducts, lessons.Guide, 80, 24)
	d.finish(func(*work) {})
	before := d.frame
	if d.press("s", "e", "c", "m"); d.frame != before {
		t.Error(d.text())
	}
}

func TestAKeyThatComesBeforeTheFirstFrameCounts(t *testing.T) {
	d := open(t, twoProducts, lessons.Watch, 80, 24)
	d.App = (&App{Look: d.Look, Memory: tutor.Remember(nil), Patient: true}).Start(t.Context(), Work(d.work().job, ""))
	d.press("enter", "enter", "enter")
	d.sees("x1 enters")
}

func TestALineIsChosenByItsHeadingAndACellByItsCost(t *testing.T) {
	vogel, _ := engine.Lookup("vogel")
	d := open(t, vogel.Example, lessons.Guide, 80, 24)
	d.pressUntil("enter", func() bool { return d.has("is served next?") })
	for _, target := range []string{" S3 ", "┼(9)"} {
		before, _, _ := strings.Cut(d.text(), target)
		x := draw.Width(before[strings.LastIndex(before, "\n")+1:]) + 1
		d.send(tea.MouseMsg{X: x, Y: strings.Count(before, "\n"), Button: tea.MouseButtonLeft, Action: tea.MouseActionPress})
	}
	d.sees("S3 to D2 is the cheapest")
}

func TestTheMenuFindsALessonByAnyFirstLetter(t *testing.T) {
	d := drive(t, Home(), 80, 24)
	d.press("quadratic")
	d.sees("Search › quadratic", "Quadratic interpolation")
}

func TestAComparisonNeverPassesOverItsSetting(t *testing.T) {
	vogel, _ := engine.Lookup("vogel")
	d := open(t, vogel.Example, lessons.Watch, 100, 30)
	d.press("c")
	d.enter("iterations=2")
	d.sees(`vogel does not use "iterations"`)
	d.press("ctrl+u")
	d.enter("start=northwest")
	d.sees("Vogel's approximation", "The north-west corner rule")
}

func TestTheEditorIsEmptiedOnOneKey(t *testing.T) {
	d := drive(t, Editor(lessons.Solo), 80, 24)
	d.press("ctrl+l")
	d.sees("Type or paste your problem")
	d.lacks("max z")
	d.press("ctrl+z")
	d.sees("max z")
}

func TestASavedRunThatNoLongerFitsSaysSo(t *testing.T) {
	p, _ := engine.Parse(engine.Text(twoProducts))
	job := tutor.FileJob(p, lessons.Solo)
	for problem, want := range map[string]string{twoProducts: "Only the first 1 of your 3 saved answers", "method: gone": "can no longer be read"} {
		d := drive(t, Home(), 80, 24)
		d.Memory.Put(job.Key, progress.Run{Problem: problem, Answers: []sheet.Answer{{}, {Blank: "no such cell", Text: "1"}, {}}})
		d.push(Work(job, ""))
		d.send(entered{})
		d.sees(want)
	}
}
