package screen

import (
	"strings"
	"testing"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
)

func TestValuesMayComeAsAPointOrByName(t *testing.T) {
	for _, typed := range []string{"(2, 6)", "(2,6)", "[2; 6]", "ratios = (4/2, 6)", "s1 = 2, s2 = 6", "s2=6; s1=4/2", "r = 2 and r = 6"} {
		d := open(t, twoProducts, lessons.Solo, 80, 24)
		d.enter("a slack", "2 1 1 0 4", "1 3 0 1 6", "-1 -1 0 0 0", "x1", typed)
		d.sees("Which variable leaves?")
	}
	d := open(t, twoProducts, lessons.Solo, 80, 24)
	d.enter("a slack", "x1 = 3")
	d.sees("✗ 3 is not")
}

func TestEntriesAreARowOnlyIfTheyRepeatItsFilledCells(t *testing.T) {
	for typed, next := range map[string]string{"2.0 1 1 0 4": "row s2, column x1 ›", "1 1 0 4 1": "row s2, column x2 ›"} {
		d := open(t, twoProducts, lessons.Solo, 80, 24)
		d.enter("a slack", "2", typed)
		d.sees(next)
	}
}

func TestAWrongFormulaIsNarrowedDownToItsTerm(t *testing.T) {
	const problem = "method: newton\nf(x) = x^4 - 2x^3 + x^2 - 5\nstart: 3\n"
	for typed, want := range map[string]string{
		"4x^3 - 3x^2 + 2x": "Look again at the term -3x². The rest",
		"4x^3 + 2x":        "What is there is right, but something is missing.",
		"x^3 - x^2":        "is a different function",
	} {
		d := open(t, problem, lessons.Solo, 80, 24)
		d.enter(typed)
		d.sees(want)
	}
	d := open(t, problem, lessons.Solo, 80, 24)
	d.enter("f'(x) = 4x^3 - 6x^2 + 2x")
	d.sees("f'(x) = 4x³ - 6x² + 2x✓")
	d.lacks("f'(x) : f'(x)")
}

func TestAValueRoundedTooFarIsToldHowManyPlacesToGive(t *testing.T) {
	for _, typed := range []string{"997", "997.3"} {
		d := open(t, "method: newton\nf(x) = x^3 - 2.681\nstart: 10\ndecimals: 3\n", lessons.Solo, 80, 24)
		d.enter("3x^2", typed)
		d.sees("Give 3 places")
	}
}

func TestWatchShowsTheOptionThatWasTaken(t *testing.T) {
	d := open(t, twoProducts, lessons.Watch, 80, 24)
	d.press("enter")
	d.sees("2x1 + x2 ≤ 4? › a slack")
}

func TestGuideLeavesTheModelToTheStudent(t *testing.T) {
	m, _ := engine.Lookup("formulate")
	d, written := open(t, m.Example, lessons.Guide, 80, 24), 0
	d.finish(func(w *work) {
		if w.Shown().Kind == sheet.Write {
			written++
		}
	})
	if written < 2 {
		t.Errorf("the student wrote %d lines of the model", written)
	}
}

func TestATallTableOpensAtTheCellsInHand(t *testing.T) {
	d := open(t, randomProgram(20, 2), lessons.Watch, 80, 24)
	d.work().Present = true
	d.press("enter", "enter")
	if _, shown := d.work().drawn.Box(d.work().Shown().Blanks[0].At); !shown || d.work().Reviewing() {
		t.Error(d.text())
	}
}

func TestAnAnswerAfterAnUndoIsTheSameWithOrWithoutAPause(t *testing.T) {
	var frames []string
	for _, pause := range []bool{false, true} {
		d := open(t, twoProducts, lessons.Solo, 80, 24)
		d.toFirstPivot()
		d.enter("1 1/2 1/2")
		if d.press("ctrl+z", "ctrl+z"); pause {
			d.send(idle{d.work(), d.work().undone})
		}
		d.enter("3")
		d.press("ctrl+k")
		d.sees("3✗")
		frames = append(frames, d.frame)
	}
	if frames[0] != frames[1] {
		t.Errorf("%s\n%s", frames[0], frames[1])
	}
}

func TestTabPassesOverAStage(t *testing.T) {
	for _, present := range []bool{false, true} {
		d := open(t, twoProducts, lessons.Watch, 80, 24)
		d.work().Present = present
		var stages []string
		for n := 0; !d.work().Over() && n < 20; n++ {
			d.press("tab")
			stages = append(stages, d.work().Shown().Stage)
		}
		if d.press("shift+tab", "shift+tab"); strings.Join(stages, ", ") != "Tableau 0, Tableau 1, Tableau 2, Result" || d.work().Shown().Stage != "Tableau 1" {
			t.Errorf("on through %q, and back to %s", stages, d.work().Shown().Stage)
		}
	}
}

func TestTextThatFitsSeveralOptionsChoosesNone(t *testing.T) {
	d := open(t, twoProducts, lessons.Guide, 80, 24)
	d.enter("a slack", "x")
	d.sees("fits more than one option", "Which variable enters")
	d.enter("X2")
	d.sees("Which variable leaves?")
}

func TestAnOptionIsKnownByItsOtherNames(t *testing.T) {
	d := open(t, "method: newton\nf(x) = x^2 - 7\nstart: 3\n", lessons.Guide, 80, 24)
	for n := 0; !d.has("go on") && n < 9; n++ {
		d.press("ctrl+n")
	}
	d.press("continue")
	d.lacks("no such option")
	d.press("enter")
	d.sees("✓", "Iteration 1")
}
