package class

import (
	"path/filepath"
	"testing"

	"github.com/ortutor/ortutor/cmd/ortutor/internal/files"
	"github.com/ortutor/ortutor/engine/sheet"
)

func TestKeysAreMarkedInOrder(t *testing.T) {
	const count = 60 // more than Mark runs ahead
	problems, keys, err := Homework{Method: "newton", Count: count}.Write(t.Context(), t.TempDir(), func() {})
	if err != nil {
		t.Fatal(err)
	}
	pile, err := Collect(t.Context(), files.Reader{}, []string{keys}, problems)
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(keys, "*"))
	n := 0
	for m := range pile.Mark(t.Context()) {
		if m.File != paths[n] || m.Grade != sheet.Correct {
			t.Errorf("marking %d is %s for %s", n, m.Grade, m.File)
		}
		n++
	}
	if n != count {
		t.Errorf("%d of %d are marked", n, count)
	}
}
