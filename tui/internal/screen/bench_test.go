package screen

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/ortutor/ortutor/engine/sheet"
	"github.com/ortutor/ortutor/lessons"
)

func randomProgram(rows, variables int) string {
	random := rand.New(rand.NewPCG(1, 2))
	sum := func() string {
		terms := make([]string, variables)
		for j := range terms {
			terms[j] = fmt.Sprintf("%dx%d", 1+random.IntN(9), j+1)
		}
		return strings.Join(terms, " + ")
	}
	text := "max z = " + sum() + "\n"
	for range rows {
		text += fmt.Sprintf("%s <= %d\n", sum(), 50+random.IntN(50))
	}
	return text
}

// tangents has two variables, so it has a picture, and a surplus and an artificial for each of its n constraints.
func tangents(n int) string {
	text := "min z = x1 + x2\n"
	for k := 1; k <= n; k++ {
		text += fmt.Sprintf("%dx1 + %dx2 >= %d\n", k, n+1-k, k*(n+1-k))
	}
	return text
}

// kleeMinty takes 2^n - 1 pivots.
func kleeMinty(n int) string {
	var costs, rows []string
	for i := range n {
		row := ""
		for j := range i {
			row += fmt.Sprintf("%dx%d + ", 2<<(i-j), j+1)
		}
		costs, rows = append(costs, fmt.Sprintf("%dx%d", 1<<(n-1-i), i+1)), append(rows, fmt.Sprintf("%sx%d <= 5^%d", row, i+1, i+1))
	}
	return "max z = " + strings.Join(costs, " + ") + "\n" + strings.Join(rows, "\n")
}

func randomTransport(sources, destinations int) string {
	random := rand.New(rand.NewPCG(1, 2))
	text := "method: stepping-stone\nstart: northwest\ncosts:\n"
	for range sources {
		for range destinations {
			text += fmt.Sprint(" ", 1+random.IntN(20))
		}
		text += "\n"
	}
	return text + "supply:" + strings.Repeat(fmt.Sprint(" ", destinations), sources) + "\ndemand:" + strings.Repeat(fmt.Sprint(" ", sources), destinations)
}

// at opens a problem at 200 by 60, at the first step of cells from the given one on, with the student to answer.
func at(b *testing.B, text string, step int) *driver {
	d := open(b, text, lessons.Watch, 200, 60)
	d.Patient = false
	w := d.work()
	w.Jump(step - 1)
	for w.SetMode(lessons.Solo); w.Shown().Kind != sheet.Fill; w.Skip() {
		if w.Next(); w.Over() {
			b.Fatal("no step asks for cells")
		}
	}
	if w.after(d.App); !strings.Contains(text, "max z") && w.Shown().Board.Picture == nil {
		b.Fatalf("step %d has no picture", w.Shown().Number)
	}
	return d
}

// stroke is Update plus View.
func (d *driver) stroke(keys ...tea.KeyMsg) time.Duration {
	began := time.Now()
	for _, key := range keys {
		d.update(key)
		d.View()
	}
	return time.Since(began) / time.Duration(len(keys))
}

// pair times a key and the one that takes it back.
func pair(there, back tea.KeyMsg) func(*driver) time.Duration {
	return func(d *driver) time.Duration { return d.stroke(there, back) }
}

// answering gives some right answers and takes them back. It returns the median time of their Enter keys.
func answering(d *driver) time.Duration {
	w, times := d.work(), make([]time.Duration, 13)
	d.pressUntil("enter", w.Asking)
	began := w.Shown().Number
	for i := range times {
		d.pressUntil("enter", w.Asking)
		d.press(w.right())
		if times[i] = d.stroke(tea.KeyMsg{Type: tea.KeyEnter}); w.Rejected != nil || w.input.Value() != "" {
			d.Fatalf("the answer was not taken:\n%s", d.text())
		}
	}
	for range times {
		d.press("ctrl+z")
	}
	if d.send(idle{w, w.undone}); w.Shown().Number != began {
		d.Fatalf("undo led from step %d to %d", began, w.Shown().Number)
	}
	runtime.GC() // playing the run again leaves garbage, which is no part of an answer
	return median(times)
}

// BenchmarkKeystroke times two screens by turns, and reports the ratio of the medians. Typing is a digit and its deletion;
// moving is to another cell and back; a redraw is a switch between fractions and decimals.
func BenchmarkKeystroke(b *testing.B) {
	typing := []tea.KeyMsg{{Type: tea.KeyRunes, Runes: []rune("7")}, {Type: tea.KeyBackspace}}
	kinds := map[string]func(*driver) time.Duration{
		"typing": pair(typing[0], typing[1]), "moving": pair(tea.KeyMsg{Type: tea.KeyTab}, tea.KeyMsg{Type: tea.KeyShiftTab}),
		"redraw": pair(tea.KeyMsg{Type: tea.KeyCtrlD}, tea.KeyMsg{Type: tea.KeyCtrlD}), "enter": answering,
	}
	type place struct {
		text string
		step int
	}
	compare := func(name string, one, other place) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for kind, timed := range kinds {
					first, second := at(b, one.text, one.step), at(b, other.text, other.step)
					var firsts, seconds []time.Duration
					for began := time.Now(); len(firsts) < 40 || time.Since(began) < time.Second; {
						firsts, seconds = append(firsts, timed(first)), append(seconds, timed(second))
					}
					b.ReportMetric(float64(median(seconds))/float64(median(firsts)), kind)
				}
			}
			b.ReportMetric(0, "ns/op")
		})
	}
	b.Run("15x30", func(b *testing.B) {
		var typed, answered []time.Duration
		for b.Loop() {
			d := at(b, tangents(14), 6)
			if d.View(); !d.work().drawn.Picture {
				b.Fatal("the picture is not showing")
			}
			for range 200 {
				typed, answered = append(typed, d.stroke(typing...)), append(answered, d.stroke(tea.KeyMsg{Type: tea.KeyCtrlN}))
			}
		}
		const frame = time.Second / 60
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(float64(median(typed))/float64(frame), "frames/key")
		b.ReportMetric(float64(median(answered))/float64(frame), "frames/answer")
	})
	first, later := place{kleeMinty(15), 6}, place{kleeMinty(15), 202}
	if one, other := at(b, first.text, first.step).work().Shown(), at(b, later.text, later.step).work().Shown(); one.Prompt != other.Prompt {
		b.Fatalf("%q is not %q", one.Prompt, other.Prompt)
	}
	compare("step200", first, later)
	// In these two runs step 200 has far more on the screen. A step 200 later tells that cost from the cost of a longer run.
	long, plans := "method: newton\nf(x) = x^4\nstart: 1\ntolerance: 1e-200\niterations: 150\n", randomTransport(6, 7)
	compare("newton-step200", place{long, 2}, place{long, 200})
	compare("newton-200-later", place{long, 160}, place{long, 360})
	compare("stepping-stone-step200", place{plans, 2}, place{plans, 200})
	compare("stepping-stone-200-later", place{plans, 200}, place{plans, 400})
	compare("tenfold", place{randomProgram(15, 15), 6}, place{randomProgram(49, 49), 6})
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return times[len(times)/2]
}
