package onevar

import (
	"fmt"
	"strings"

	"github.com/ortutor/ortutor/engine/internal/step"
	"github.com/ortutor/ortutor/engine/sheet"
)

// drawCurve gives a root of a quadratic at level 1, a root or an optimum of a cubic at level 2,
// and an optimum of a quartic at level 3.
func drawCurve(d *step.Dice) string {
	sense := step.OneOf(d, "min ", "max ")
	switch {
	case d.Level == 1:
		return "f(x) = " + polynomial(d.Int(1, 2), d.Int(-4, 4), -d.Int(2, 15))
	case d.Level == 3:
		return sense + "f(x) = " + polynomial(d.NonZero(2), d.Int(-3, 3), d.Int(-6, 6), d.NonZero(12), 0)
	case d.Coin():
		sense = ""
	}
	return sense + "f(x) = " + polynomial(d.NonZero(2), d.Int(-5, 5), d.Int(-9, 9), d.NonZero(9))
}

func converged(trial step.Trial, least, most int) bool {
	return (trial.Status == sheet.Root || trial.Status == sheet.Optimal) && least <= len(trial.Path) && len(trial.Path) <= most
}

func generateBisection(d *step.Dice) string {
	a := d.Int(-3, 4)
	text := fmt.Sprintf("%s\ninterval: %d, %d\ntolerance: %s\ndecimals: 4\n", drawCurve(d), a, a+d.Int(1, 2), []string{"0.2", "0.1", "0.02"}[d.Level-1])
	if d.Level == 3 {
		text += "stop: interval\n"
	}
	trial := d.Try(text)
	if d.Twist == "" && converged(trial, 2+d.Level, 4+d.Level) || d.Twist != "" && says(trial, "same sign") {
		return text
	}
	return ""
}

func generateNewton(d *step.Dice) string {
	if d.Twist == "wrong kind" {
		d.Level = max(d.Level, 2)
	}
	text := fmt.Sprintf("%s\nstart: %d\ntolerance: 0.01\ndecimals: 4\n", drawCurve(d), d.Int(-4, 5))
	trial := d.Try(text)
	wanted := map[string]bool{"": converged(trial, 3, 3+d.Level), "flat tangent": says(trial, "flat"),
		"wrong kind": says(trial, "any stationary point") && len(trial.Path) <= 5}
	if wanted[d.Twist] {
		return text
	}
	return ""
}

func says(trial step.Trial, phrase string) bool {
	return trial.Status == sheet.Failed && strings.Contains(trial.Message, phrase)
}
