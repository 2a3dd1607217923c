package meter

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestMeter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		m := start(&screen, "Marking", 3)
		after := func(d time.Duration) string {
			time.Sleep(d)
			synctest.Wait()
			m.mu.Lock()
			defer m.mu.Unlock()
			defer screen.Reset()
			return screen.String()
		}
		if got := after(patience - interval); got != "" {
			t.Errorf("quick work shows %q", got)
		}
		m.Advance()
		if got := after(interval); !strings.HasPrefix(got, "\rMarking 1 of 3") {
			t.Errorf("slow work shows %q", got)
		}
		io.WriteString(m.Around(&screen), "a row\n")
		if got := after(interval); !strings.Contains(got, " \ra row\n\rMarking") {
			t.Errorf("output is not clear of the meter: %q", got)
		}
		m.Stop()
		if got := after(time.Minute); got == "" || strings.TrimSpace(got) != "" {
			t.Errorf("stopping shows %q", got)
		}
	})
}
