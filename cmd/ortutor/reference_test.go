package main

import (
	"os"
	"strings"
	"testing"

	"github.com/ortutor/ortutor/engine"
)

func TestTheReferenceListsEveryMethodAndItsTwists(t *testing.T) {
	text, err := os.ReadFile("../../docs/methods/README.md")
	if err != nil {
		t.Fatal(err)
	}
	pages, twists, _ := strings.Cut(string(text), "## Twists")
	for _, m := range engine.Methods() {
		name, want, got := "`"+m.Name+"`", strings.Join(m.Twists, ", "), ""
		if !strings.Contains(pages, name) {
			t.Errorf("%s has no page", name)
		}
		for line := range strings.Lines(twists) {
			if methods, listed, _ := strings.Cut(line, " | "); strings.Contains(methods, name) {
				got = strings.Trim(strings.ReplaceAll(listed, "`", ""), " |\r\n")
			}
		}
		if got != want {
			t.Errorf("%s has the twists %q, and the page says %q", name, want, got)
		}
	}
}
