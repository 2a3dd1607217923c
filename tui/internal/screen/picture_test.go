package screen

import (
	"flag"
	"fmt"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/ortutor/ortutor/lessons"
)

var update = flag.Bool("update", false, "draw the README's picture again")

// TestTheReadmeShowsTheRealScreen fails when the screen changes; -update draws the picture again.
func TestTheReadmeShowsTheRealScreen(t *testing.T) {
	const path = "../../../docs/screen.svg"
	d := open(t, "title: Two products\n"+twoProducts, lessons.Solo, 92, 24)
	d.toFirstPivot()
	d.enter("1 1/2 1/2 0 2", "0 5/2 -1/2 1 4", "0 -1/2 1/2 0 2", "x2", "4 8/5", "s2", "0 1 -1/5 2/5 8/5", "1", "0", "2/5")
	d.sees("you added the pivot row")
	drawn := svg(d.frame, d.w, d.h)
	if *update {
		if err := os.WriteFile(path, []byte(drawn), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if kept, _ := os.ReadFile(path); string(kept) != drawn {
		t.Errorf("%s is out of date; run .scripts/picture", path)
	}
}

var styled = regexp.MustCompile(`(?:\x1b\[([\d;]*)m)*([^\x1b]*)`)

// svg draws a frame. Braille is drawn as dots, since fonts differ on it.
func svg(frame string, w, h int) string {
	const cw, ch, margin = 9, 19, 12
	colours := map[string]string{"31": "#f47067", "32": "#6bc46d", "33": "#daaa3f", "35": "#dcbdfb", "36": "#56d4dd", "2": "#8b949e"}
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15">`+"\n", w*cw+2*margin, h*ch+2*margin)
	b.WriteString(`<rect width="100%" height="100%" rx="8" fill="#1c2128"/>` + "\n")
	for row, line := range strings.Split(frame, "\n") {
		x, y := margin, margin+row*ch
		for _, run := range styled.FindAllStringSubmatch(line, -1) {
			colour, more, text := "#e6edf3", "", []rune(run[2])
			for code := range strings.SplitSeq(run[1], ";") {
				if colours[code] != "" {
					colour = colours[code]
				}
				if code == "7" {
					fmt.Fprintf(&b, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`, x, y, len(text)*cw, ch, colour)
					colour = "#1c2128"
				}
				if attribute := map[string]string{"1": ` font-weight="bold"`, "4": ` text-decoration="underline"`}[code]; !strings.Contains(more, attribute) {
					more += attribute
				}
			}
			var xs, letters, dots string
			for _, r := range text {
				for bit, at := range [8][2]int{{2, 2}, {2, 7}, {2, 12}, {6, 2}, {6, 7}, {6, 12}, {2, 17}, {6, 17}} {
					if r>>8 == 0x28 && r>>bit&1 == 1 {
						dots += fmt.Sprintf("M%d %dh.1", x+at[0], y+at[1])
					}
				}
				if r != ' ' && r>>8 != 0x28 {
					xs, letters = xs+fmt.Sprint(" ", x), letters+html.EscapeString(string(r))
				}
				x += cw
			}
			if dots != "" {
				fmt.Fprintf(&b, `<path d="%s" stroke="%s" stroke-width="2.4" stroke-linecap="round"/>`, dots, colour)
			}
			if letters != "" {
				fmt.Fprintf(&b, `<text x="%s" y="%d" fill="%s"%s>%s</text>`, xs[1:], y+14, colour, more, letters)
			}
		}
		b.WriteString("\n")
	}
	return b.String() + "</svg>\n"
}
