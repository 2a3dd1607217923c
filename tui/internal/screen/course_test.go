package screen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/engine"
	"github.com/ortutor/ortutor/lessons"
	"github.com/ortutor/ortutor/lessons/progress"
	"github.com/ortutor/ortutor/tui/internal/draw"
)

// TestEveryLessonCanBeFinished works each lesson by its keys, with a wrong answer to every question on the way.
func TestEveryLessonCanBeFinished(t *testing.T) {
	course, err := lessons.Open()
	if err != nil {
		t.Fatal(err)
	}
	for _, each := range course.Lessons() {
		t.Run(each.Name, func(t *testing.T) {
			t.Parallel()
			d := drive(t, Lesson(each), 80, 24)
			l := d.top().(*lesson)
			for presses := 0; l.at < len(l.pages); presses++ {
				if presses > 200 || l.err != nil {
					t.Fatalf("stuck:\n%s", d.text())
				}
				if task := l.task(); task != nil && task.Kind != lessons.Problem && !l.solved() && !l.more() {
					d.answerQuestion(l, task)
				}
				if d.press("enter"); len(d.stack) > 1 {
					d.finish(d.inView)
					d.press("enter")
				}
			}
			if d.sees("You have finished"); d.Memory.State(each.Name) != progress.Done {
				t.Error("the lesson does not count as done")
			}
		})
	}
}

func (d *driver) answerQuestion(l *lesson, task *lessons.Task) {
	for _, right := range []bool{false, true} {
		i := slices.IndexFunc(task.Options, func(o lessons.Option) bool { return o.Right == right })
		if i < 0 {
			continue
		}
		if task.Kind != lessons.Choice {
			d.press(task.Options[i].Text)
		}
		d.pressUntil("down", func() bool { return task.Kind != lessons.Choice || l.option == i })
		d.press("enter")
		d.sees(map[bool]string{true: "✓", false: "✗"}[right])
	}
}

func TestTheMenuFindsALessonAndOffersToContinueIt(t *testing.T) {
	d := drive(t, Home(), 80, 24)
	d.sees("› Start here")
	d.press("bisec")
	d.lacks("Newton")
	d.press("enter", "right", "enter", "esc", "esc", "esc", "home")
	d.sees("› Continue: Bisection")
	d.press("enter")
	d.sees("2 of")
}

func TestPracticeGoesOnAndTheMenuSuggestsTheWeakestMethod(t *testing.T) {
	d := drive(t, Home(), 80, 24)
	d.press("practise", "enter", "bisection", "enter", "enter")
	first := d.work().Problem.String()
	for range 5 {
		if d.work().Shown().Blanks != nil {
			d.enter("12345")
		} else {
			d.enter(d.work().right())
			d.enter("12345")
		}
		d.press("ctrl+n")
	}
	d.finish(func(*work) {})
	if d.press("enter"); d.work().Problem.String() == first || d.work().Over() {
		t.Errorf("no new problem:\n%s", d.text())
	}
	d.press("esc", "esc", "esc", "esc", "esc")
	d.sees("Suggested practice: Bisection")
}

var monkeyKeys = []string{"enter", "enter", "enter", "enter", "enter", "esc", "up", "down", "down", "left", "right", "tab", "shift+tab", "pgup", "pgdown", "home", "end",
	"backspace", "f1", "f2", "f3", "f4", "ctrl+n", "ctrl+n", "ctrl+n", "ctrl+k", "ctrl+k", "ctrl+z", "ctrl+y", "ctrl+f", "ctrl+w", "ctrl+p", "ctrl+d", "ctrl+g", "ctrl+e",
	"ctrl+t", "ctrl+r", "ctrl+b", "?", "1", "0", "-", "7/2", "x", "/", "a", "p", "n", " ", "שלום", "漢字"}

// TestRandomInputNeverBreaksAFrame throws keys, pastes, clicks and resizes at every screen. The driver checks each frame's size.
func TestRandomInputNeverBreaksAFrame(t *testing.T) {
	methods := engine.Methods()
	for seed := range len(methods) + 12 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(uint64(seed), 1))
			d := drive(t, Home(), 80, 24)
			if seed < len(methods) {
				d = open(t, methods[seed].Example, lessons.Modes()[seed%4], 80, 24)
			} else if all := d.Course.Lessons(); seed%2 == 0 {
				d.push(Lesson(all[seed*7%len(all)]))
			}
			d.Present, d.Look = seed%5 == 0, draw.NewLook(true, seed%7 == 0)
			for range 250 {
				switch random.IntN(16) {
				case 0:
					d.send(tea.WindowSizeMsg{Width: 30 + random.IntN(120), Height: 8 + random.IntN(40)})
				case 1, 2:
					button := []tea.MouseButton{tea.MouseButtonLeft, tea.MouseButtonLeft, tea.MouseButtonWheelUp, tea.MouseButtonWheelDown}[random.IntN(4)]
					d.send(tea.MouseMsg{X: random.IntN(d.w), Y: random.IntN(d.h), Button: button, Action: tea.MouseActionPress})
				case 3:
					paste := []string{"1 2 3\n4 5 6", "\x1b[2J\x00", "1/0", "e\u0301\u202e", "- - -", "((((", "1,5; 2"}[random.IntN(7)]
					d.send(tea.KeyMsg{Type: tea.KeyRunes, Paste: true, Runes: []rune(paste)})
				default:
					d.press(monkeyKeys[random.IntN(len(monkeyKeys))])
				}
			}
		})
	}
}
