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

// answering gives right answers and takes them back. It times the Enter of each, and with everyKey the characters before it too.
func answering(everyKey bool) func(*driver) time.Duration {
	const answers = 12
	return func(d *driver) (total time.Duration) {
		w, keys := d.work(), answers
		d.pressUntil("enter", w.Asking)
		began := w.Shown().Number
		for range answers {
			d.pressUntil("enter", w.Asking)
			for _, r := range w.right() {
				if took := d.stroke(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}}); everyKey {
					total, keys = total+took, keys+1
				}
			}
			if total += d.stroke(tea.KeyMsg{Type: tea.KeyEnter}); w.Rejected != nil || w.input.Value() != "" {
				d.Fatalf("the answer was not taken:\n%s", d.text())
			}
		}
		for range answers {
			d.press("ctrl+z")
		}
		if d.send(idle{w, w.undone}); w.Shown().Number != began {
			d.Fatalf("undo led from step %d to %d", began, w.Shown().Number)
		}
		runtime.GC() // playing the run again leaves garbage, which is no part of an answer
		return total / time.Duration(keys)
	}
}

// BenchmarkKeystroke times two screens by turns, and reports the ratio of the medians. Typing is a digit and its deletion;
// moving is to another cell and back; a redraw is a switch between fractions and decimals.
func BenchmarkKeystroke(b *testing.B) {
	typing := []tea.KeyMsg{{Type: tea.KeyRunes, Runes: []rune("7")}, {Type: tea.KeyBackspace}}
	kinds := map[string]func(*driver) time.Duration{
		"typing": pair(typing[0], typing[1]), "moving": pair(tea.KeyMsg{Type: tea.KeyTab}, tea.KeyMsg{Type: tea.KeyShiftTab}),
		"redraw": pair(tea.KeyMsg{Type: tea.KeyCtrlD}, tea.KeyMsg{Type: tea.KeyCtrlD}), "enter": answering(false), "working": answering(true),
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
	tableau := randomProgram(15, 15)
	b.Run("15x30", func(b *testing.B) {
		var typed, answered []time.Duration
		for b.Loop() {
			d := at(b, tableau, 6)
			for range 200 {
				typed, answered = append(typed, d.stroke(typing...)), append(answered, d.stroke(tea.KeyMsg{Type: tea.KeyCtrlN}))
			}
		}
		const frame = time.Second / 60
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(float64(median(typed))/float64(frame), "frames/key")
		b.ReportMetric(float64(median(answered))/float64(frame), "frames/answer")
	})
	// Both have a picture, and the table of the second has over sixty rows.
	long := "method: newton\nf(x) = x^4\nstart: 1\ntolerance: 1e-200\niterations: 150\n"
	compare("step200-growing-table", place{long, 2}, place{long, 200})
	plans := randomTransport(6, 7)
	compare("step200", place{plans, 2}, place{plans, 200})
	// These two tell the cost of a longer run from that of a fuller screen.
	compare("200-later-growing-table", place{long, 160}, place{long, 360})
	compare("200-later", place{plans, 200}, place{plans, 400})
	compare("tenfold", place{tableau, 6}, place{randomProgram(49, 49), 6})
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return times[len(times)/2]
}
